// Passes on the vertex attributes that visuals/surface/shade.wgsl wrote.

#at CUSTOM_VERTEX_DEFINITIONS
attribute liquidColor: vec4f;
attribute liquidTraits: vec4f;
varying vLiquidColor: vec4f;
varying vLiquidTraits: vec4f;

#at CUSTOM_VERTEX_MAIN_END
vertexOutputs.vLiquidColor = vec4f(toLinearSpaceVec3(vertexInputs.liquidColor.rgb), vertexInputs.liquidColor.a);
vertexOutputs.vLiquidTraits = vertexInputs.liquidTraits;
