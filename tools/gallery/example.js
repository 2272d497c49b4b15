import { readmeExample } from "../../test/support/readme.js";

/**
 * The README's first example, on a bare floor with a light and shadows. It has no render loop, and offers its world
 * where the gallery does, so that it is advanced and drawn as a demo is.
 */
export function exampleApp() {
  return `
    import * as B from "@babylonjs/core";
    import HavokPhysics from "@babylonjs/havok";
    import havokUrl from "@babylonjs/havok/lib/esm/HavokPhysics.wasm?url";

    const canvas = document.body.appendChild(document.createElement("canvas"));
    canvas.style.cssText = "position: fixed; inset: 0; width: 100%; height: 100%";
    const engine = new B.WebGPUEngine(canvas, { antialias: true });
    await engine.initAsync();
    const scene = new B.Scene(engine);
    scene.clearColor.set(0.75, 0.82, 0.9, 1);
    const camera = new B.ArcRotateCamera("camera", -1.4, 1.1, 1.7, new B.Vector3(0.03, 0.12, 0), scene);
    camera.minZ = 0.05;
    camera.fov = 0.62;

    new B.HemisphericLight("sky", B.Vector3.Up(), scene).intensity = 0.7;
    const sun = new B.DirectionalLight("sun", new B.Vector3(-0.6, -0.7, 0.35), scene);
    sun.position = sun.direction.scale(-4);
    Object.assign(sun, { intensity: 2.4, shadowMinZ: 1, shadowMaxZ: 7, shadowFrustumSize: 4 });
    const shadows = new B.ShadowGenerator(2048, sun);
    Object.assign(shadows, { usePercentageCloserFiltering: true, bias: 0.001 });
    const matt = (shade: number): B.PBRMaterial =>
      Object.assign(new B.PBRMaterial("matt", scene), {
        albedoColor: B.Color3.White().scale(shade),
        metallic: 0,
        roughness: 0.8,
      });

    const havok = await HavokPhysics({ locateFile: () => havokUrl });
    scene.enablePhysics(new B.Vector3(0, -9.81, 0), new B.HavokPlugin(true, havok));
    const ground = B.CreateGround("ground", { width: 20, height: 20 }, scene);
    Object.assign(ground, { material: matt(0.25), receiveShadows: true });
    new B.PhysicsAggregate(ground, B.PhysicsShapeType.BOX, { mass: 0 }, scene);

    const [center, size] = [new B.Vector3(0.22, 0.15, 0), new B.Vector3(0.3, 0.3, 0.3)];
    const tap = new B.TransformNode("tap", scene);
    tap.position.set(-0.22, 0.4, 0);
    const pipe = B.CreateCylinder("pipe", { diameter: 0.12, height: 1 }, scene);
    Object.assign(pipe, { parent: tap, material: matt(0.06) }).position.y = 0.5;
    shadows.addShadowCaster(pipe);

    ${readmeExample()}

    world.paused = true;
    Object.assign(window, { gallery: { player: { playing: { world, stage: { scene } } } } });`;
}
