// An app with sand, water, shadows and a floating box, which imports single files of Babylon and only its PBR material.

import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { Engine } from "@babylonjs/core/Engines/engine.js";
import { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import "@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js";
import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import "@babylonjs/core/Physics/joinedPhysicsEngineComponent.js";
import { PhysicsShapeType } from "@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js";
import { PhysicsAggregate } from "@babylonjs/core/Physics/v2/physicsAggregate.js";
import "@babylonjs/core/Physics/v2/physicsEngineComponent.js";
import { HavokPlugin } from "@babylonjs/core/Physics/v2/Plugins/havokPlugin.js";
import { Scene } from "@babylonjs/core/scene.js";
import HavokPhysics from "@babylonjs/havok";
import { SiltWorld, Substance } from "babylonjs-silt";

const v = (x, y, z) => new Vector3(x, y, z);

window.runAsync = async (isWebGPU) => {
  const canvas = document.body.appendChild(document.createElement("canvas"));
  const engine = isWebGPU ? new WebGPUEngine(canvas) : new Engine(canvas);
  await engine.initAsync?.();
  const scene = new Scene(engine);
  scene.enablePhysics(v(0, -9.81, 0), new HavokPlugin(true, await HavokPhysics()));
  const camera = Object.assign(new FreeCamera("camera", v(0, 0.7, -0.1), scene), { minZ: 0.05 });
  camera.setTarget(Vector3.Zero());
  const sun = Object.assign(new DirectionalLight("sun", v(0, -1, -1), scene), {
    intensity: 3,
    autoCalcShadowZBounds: true,
  });
  new ShadowGenerator(256, sun);
  const material = Object.assign(new PBRMaterial("white", scene), { metallic: 0, roughness: 1 });
  const box = ([width, height, depth], position, mass, isVisible) => {
    const mesh = CreateBox("box", { width, height, depth }, scene);
    Object.assign(mesh, { position, material, isVisible, receiveShadows: true });
    new PhysicsAggregate(mesh, PhysicsShapeType.BOX, { mass }, scene);
    return mesh;
  };
  box([2, 0.1, 2], v(0, -0.05, 0), 0, true);
  for (const side of [-0.13, 0.13]) {
    box([0.02, 0.4, 0.28], v(0.2 + side, 0.2, 0), 0, false);
    box([0.28, 0.4, 0.02], v(0.2, 0.2, side), 0, false);
  }
  const raft = box([0.12, 0.06, 0.12], v(0.2, 0.12, 0), 0.43, true);

  const world = await SiltWorld.CreateAsync(scene, { capacity: 2048 });
  const fill = (substance, center, size) => world.addVolume({ substance, shape: { type: "box", center, size } });
  fill(Substance.Water, v(0.2, 0.05, 0), v(0.24, 0.1, 0.24));
  fill(Substance.WetSand, v(-0.2, 0.06, 0), v(0.12, 0.12, 0.12));
  await world.simulateAsync(0.8);
  world.paused = true;
  for (let frame = 0; frame < 3; frame++) {
    await Promise.all([world.whenReadyAsync(), scene.whenReadyAsync()]);
    await new Promise(requestAnimationFrame);
    engine.beginFrame();
    scene.render();
    engine.endFrame();
  }
  const context = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d", { willReadFrequently: true });
  context.drawImage(canvas, 0, 0);
  const viewport = camera.viewport.toGlobal(canvas.width, canvas.height);
  const pixelAt = (place) => {
    const { x, y } = Vector3.Project(place, Matrix.Identity(), scene.getTransformMatrix(), viewport);
    return [...context.getImageData(x, y, 1, 1).data];
  };
  const places = { sand: v(-0.2, 0.11, 0), water: v(0.11, 0.1, 0.09), shadow: v(-0.2, 0, -0.13), lit: v(-0.2, 0, 0.2) };
  const pixels = Object.fromEntries(Object.entries(places).map(([name, place]) => [name, pixelAt(place)]));
  const result = { version: Engine.Version, height: raft.position.y, ...pixels };
  engine.dispose();
  return result;
};
