// Passes on the vertex attributes that visuals/liquid/shade.wgsl wrote.

#at CUSTOM_VERTEX_DEFINITIONS
attribute tint: vec4f;
attribute flow: vec4f;
attribute traits: vec4f;
attribute film: vec4f;
varying vLiquidColor: vec4f;
varying vLiquidFlow: vec4f;
varying vLiquidTraits: vec4f;
varying vLiquidFilm: vec4f;

#at CUSTOM_VERTEX_MAIN_END
vertexOutputs.vLiquidColor = vec4f(toLinearSpaceVec3(vertexInputs.tint.rgb), vertexInputs.tint.a);
vertexOutputs.vLiquidFlow = vertexInputs.flow;
vertexOutputs.vLiquidTraits = vertexInputs.traits;
vertexOutputs.vLiquidFilm = vertexInputs.film;
