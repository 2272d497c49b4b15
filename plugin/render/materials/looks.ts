// The materials that a world is drawn with. They outlive changes of quality, so that users can adjust them.

import { Constants } from "@babylonjs/core/Engines/constants.js";
import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import type { Scene } from "@babylonjs/core/scene.js";
import dotFragment from "#shaders/render/dot.fragment.wgsl?plain";
import dotVertex from "#shaders/render/dot.vertex.wgsl?plain";
import grainFragment from "#shaders/render/grain.fragment.wgsl?plain";
import grainVertex from "#shaders/render/grain.vertex.wgsl?plain";
import liquidFragment from "#shaders/render/liquid.fragment.wgsl?plain";
import liquidVertex from "#shaders/render/liquid.vertex.wgsl?plain";
import { watchForRefusal } from "./refusal.js";
import { ShaderPlugin, type ShaderAddition } from "./shader-plugin.js";

export interface Look {
  readonly material: PBRMaterial;
  readonly plugin: ShaderPlugin;
}

const SPRITE_INPUTS = { attributes: ["corner", "look"], uniforms: { siltSprite: "vec4" } } as const;

export function createGrainLook(scene: Scene): Look {
  const addition = { name: "SiltGrain", vertex: grainVertex, fragment: grainFragment, samplers: ["siltPalette"] };
  return forSprites(createLook("grains", scene, 0.9, { ...addition, ...SPRITE_INPUTS }));
}

export function createDotLook(scene: Scene, name = "SiltDot", fragment = dotFragment): Look {
  return forSprites(
    createLook("dots", scene, 1, { name, vertex: dotVertex, fragment, samplers: [], ...SPRITE_INPUTS }),
  );
}

export function createLiquidLook(scene: Scene): Look {
  const look = createLook("liquid", scene, 0.09, {
    name: "SiltLiquid",
    vertex: liquidVertex,
    fragment: liquidFragment,
    attributes: ["liquidColor", "liquidTraits"],
    uniforms: {
      siltBackProjection: "mat4",
      siltDepthPlane: "vec4",
      siltLiquid: "vec4",
      siltUp: "vec3",
      siltSky: "vec3",
    },
    samplers: ["siltBacks", "siltBehind"],
  });
  const { material } = look;
  material.transparencyMode = PBRMaterial.PBRMATERIAL_ALPHABLEND;
  material.alphaMode = Constants.ALPHA_PREMULTIPLIED_PORTERDUFF;
  material.forceDepthWrite = true;
  // The shader works out its own alpha from the highlights.
  material.useRadianceOverAlpha = material.useSpecularOverAlpha = false;
  return look;
}

function createLook(name: string, scene: Scene, roughness: number, addition: ShaderAddition): Look {
  const material = new PBRMaterial(`silt ${name}`, scene);
  material.metallic = 0;
  material.roughness = roughness;
  material.doNotSerialize = true;
  watchForRefusal(material);
  return { material, plugin: new ShaderPlugin(material, addition) };
}

function forSprites(look: Look): Look {
  look.material.fillMode = PBRMaterial.TriangleStripDrawMode;
  look.material.backFaceCulling = false;
  return look;
}
