import { CreateCylinder, Scalar, Vector3 } from "@babylonjs/core";
import { SiltWorld, Substance } from "babylonjs-silt";
import type { Demo } from "../demo.js";
import { ease } from "../stage/ease.js";

/** Until someone takes over: the swing, boom, stick and bucket at each beat of a dig. */
const DIG = [
  [0, 0.62, -0.85, -0.8],
  [0, 0.56, -1.35, -0.85],
  [0, 0.62, -1.8, -1.65],
  [0, 1, -1.65, -2.3],
  [-0.5, 0.95, -1.5, -2.3],
  [-0.5, 0.95, -1.1, -0.7],
];
const BEAT = 0.9;
const RANGE = 1.5;

export default {
  title: "Excavator",
  summary: "Drive it, and dig",
  hint: "It digs by itself until you hold a key or a button.",
  spacing: { gpu: 0.011, software: 0.033 },

  async createAsync(stage, options) {
    const world = await SiltWorld.CreateAsync(stage.scene, options);
    stage.frame(new Vector3(0.03, 0.33, 0.1), 2, -0.1, 0.22);

    const mesh = CreateCylinder("heap", { height: 0.28, diameterTop: 0.1, diameterBottom: 0.9 }, stage.scene);
    mesh.position.set(0.4, 0.14, 0);
    world.addVolume({ substance: stage.substance ?? Substance.Sand, shape: { type: "mesh", mesh } });
    mesh.dispose();

    const { root, part } = await stage.loadAsync("excavator");
    root.position.x = -0.42;
    // Only these reach the sand. The stick brings its child, the bucket.
    world.addCollider(part("tracks"));
    world.addCollider(part("stick"), { friction: 0.5 });

    const { controls } = stage;
    const drive = controls.lever("Drive", "ArrowUp", "ArrowDown");
    const steer = controls.lever("Steer", "ArrowLeft", "ArrowRight");
    const joints = [
      { node: part("house"), axis: "y", min: -Infinity, max: Infinity, lever: controls.lever("Swing", "KeyA", "KeyD") },
      { node: part("boom"), axis: "z", min: -0.2, max: 1.1, lever: controls.lever("Boom", "KeyW", "KeyS") },
      { node: part("stick"), axis: "z", min: -2.3, max: -0.5, lever: controls.lever("Stick", "KeyE", "KeyQ") },
      { node: part("bucket"), axis: "z", min: -2.3, max: 0.2, lever: controls.lever("Bucket", "KeyR", "KeyF") },
    ] as const;
    // An immovable bucket would crush sand against the ground, so it stops short.
    const scoop = part("scoop");
    const isGrounded = (): boolean => scoop.computeWorldMatrix(true).getTranslation().y < 0.15;

    let isDriven = false;
    stage.onStep(world, (time, seconds) => {
      isDriven ||= [drive, steer, ...joints.map(({ lever }) => lever)].some((lever) => lever() !== 0);
      root.rotation.y += 0.7 * steer() * seconds;
      root.translate(Vector3.Right(), 0.3 * drive() * seconds);
      if (root.position.length() > RANGE) root.position.normalize().scaleInPlace(RANGE);

      const beat = Math.floor(time / BEAT);
      const [from, to] = [DIG[beat % DIG.length], DIG[(beat + 1) % DIG.length]];
      joints.forEach(({ node: { rotation }, axis, min, max, lever }, i) => {
        const before = rotation[axis];
        rotation[axis] = isDriven
          ? Scalar.Clamp(before + 0.9 * lever() * seconds, min, max)
          : Scalar.Lerp(from[i], to[i], ease(time / BEAT, beat, beat + 1));
        if (lever() !== 0 && isGrounded()) rotation[axis] = before;
      });
    });
    return world;
  },
} satisfies Demo;
