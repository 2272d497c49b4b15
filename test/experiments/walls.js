// Experiments on thin, fast, odd and large colliders, run in the page. Lengths are in spacings.

import * as B from "@babylonjs/core";
import { Substance } from "babylonjs-silt";
import { at, block, D, G, stageAsync } from "../page/stage.js";
import { max, mean, min, randomFrom } from "../support/statistics.js";

/** A surface of revolution about Y, from [radius, height] pairs. */
export function lathe(stage, profile, tessellation = 24) {
  return B.CreateLathe("lathe", { shape: profile.map(([r, y]) => at(r, y, 0)), tessellation }, stage.scene);
}

/** Carries a half-full cup round a figure of eight at 1 m/s or more, and then turns it over. */
export async function cup({ substance, wall, seconds }) {
  const stage = await stageAsync({ quality: "medium", physics: false, grainsPerParticle: 8 });
  const [radius, height] = [4, 16];
  const inner = [
    [0, 0],
    [radius, 0],
    [radius, height],
  ];
  const outer = [
    [radius + wall, height],
    [radius + wall, -wall],
    [0, -wall],
  ];
  const mesh = lathe(stage, wall > 0 ? [...inner, ...outer] : inner);
  stage.world.addCollider(mesh);
  stage.world.addVolume({
    substance: Substance[substance],
    shape: { type: "cylinder", center: at(0, 3, 0), radius: 3.6 * D, height: 6 * D },
  });
  const inCup = (points) => {
    const toCup = mesh.computeWorldMatrix(true).clone().invert();
    const local = points.map(({ x, y, z }) => B.Vector3.TransformCoordinates(at(x, y, z), toCup).scale(1 / D));
    return local.filter(({ x, y, z }) => Math.hypot(x, z) < radius && y > 0 && y < height).length;
  };
  const poured = (await stage.particlesAsync()).length;

  const moveAsync = async (duration, move) => {
    for (let frame = 1; frame <= 60 * duration; frame++) {
      move(frame / 60);
      await stage.world.simulateAsync(1 / 60);
    }
  };
  await moveAsync(seconds, (time) => {
    // It takes half a second to get up to speed.
    const path = time < 0.5 ? time ** 2 : time - 0.25;
    mesh.position.set(0.5 * Math.sin(2 * path), 0.1 * Math.sin(4 * path), 0.5 - 0.5 * Math.cos(2 * path));
  });
  const kept = inCup(await stage.particlesAsync());
  const grainsKept = inCup(await stage.grainsAsync());
  await moveAsync(1.5, (time) => (mesh.rotation.z = 2.6 * Math.min(time / 0.7, 1)));
  return {
    poured,
    kept,
    grainsKept,
    left: inCup(await stage.particlesAsync()),
    grainsLeft: inCup(await stage.grainsAsync()),
  };
}

/** Aims a jet at 10 m/s at a single-sided plane, from either side. */
export async function jet({ substance, tilt }) {
  const stage = await stageAsync({ physics: false, grainsPerParticle: 8 });
  const plane = B.CreateGround("plane", { width: 20, height: 20, subdivisions: 3 }, stage.scene);
  plane.rotation.z = tilt;
  stage.world.addCollider(plane);
  stage.world.addEmitter({ substance: Substance[substance], node: stage.node([0, 12, 0]), radius: 1.2 * D, speed: 10 });
  await stage.world.simulateAsync(0.25);
  const points = [...(await stage.particlesAsync()), ...(await stage.grainsAsync())];
  const side = Math.sign(Math.cos(tilt));
  return {
    count: points.length,
    passed: points.filter(({ x, y }) => side * (y * Math.cos(tilt) - x * Math.sin(tilt)) < 0).length,
  };
}

/** Sweeps a blade of no thickness along a channel at 5 m/s, through a bed. */
export async function blade({ substance }) {
  const stage = await stageAsync({ grainsPerParticle: 8 });
  stage.tank(400, 300, 6);
  const mesh = B.CreatePlane("blade", { size: 700 * D }, stage.scene);
  mesh.rotation.y = Math.PI / 2;
  mesh.position = at(-12, 0, 0);
  stage.world.addCollider(mesh);
  stage.world.addVolume({ substance: Substance[substance], shape: block(20, 4, 6) });
  await stage.world.simulateAsync(0.1);
  stage.scene.onBeforePhysicsObservable.add(
    () => (mesh.position.x = -12 * D + 5 * (stage.world.stats.time - 0.1 + 1 / 60)),
  );
  await stage.world.simulateAsync(0.2);
  const particles = await stage.particlesAsync();
  const points = [...particles, ...(await stage.grainsAsync())];
  return {
    count: particles.length,
    travelled: mesh.position.x / D + 12,
    behind: points.filter(({ x }) => x < mesh.position.x / D).length,
  };
}

/** Tips a tray under a slab of sand to 3° short of its angle of friction, and then 3° past. Gives both speeds. */
export async function tray({ friction }) {
  const stage = await stageAsync({ physics: false, grainsPerParticle: 0 });
  const mesh = stage.box([200, 1, 40], [0, -0.5, 0]).bakeCurrentTransformIntoVertices();
  stage.world.addCollider(mesh, { friction });
  stage.world.addVolume({ substance: Substance.Sand, shape: block(10, 3, 10) });
  const speedAtAsync = async (degrees, seconds) => {
    while (mesh.rotation.z < Math.atan(friction) + (degrees * Math.PI) / 180) {
      mesh.rotation.z += 0.004;
      await stage.world.simulateAsync(1 / 60);
    }
    await stage.world.simulateAsync(seconds);
    return mean((await stage.particlesAsync()).map(({ speed }) => speed));
  };
  // The slab's own edges take a second to stop slumping.
  return { below: await speedAtAsync(-3, 1.4), above: await speedAtAsync(2.7, 0.6) };
}

/**
 * Lets material out of a flat-bottomed silo. Gives the steady `rate`, in particles a second, and the `flow`: the mass
 * rate over the bulk density and √g, in spacings^2.5. `grainC` is Beverloo's C with k = 1.5 and the real grains' size.
 */
export async function hopper({ substance = "Sand", opening, radius = 9, height = 20, seconds = 0.5, lead = 0.3 }) {
  const stage = await stageAsync({ physics: false, grainsPerParticle: 0, capacity: 16384 });
  stage.world.addCollider(
    lathe(
      stage,
      [
        [opening / 2, 0],
        [radius, 0],
        [radius, height + 2],
      ],
      32,
    ),
  );
  stage.world.addDrain({ shape: block(100, 20, 100, [0, -24, 0]) });
  const shape = { type: "cylinder", center: at(0, height / 2, 0), radius: (radius - 0.3) * D, height: height * D };
  stage.world.addVolume({ substance: Substance[substance], shape });
  const heldAsync = async () => (await stage.particlesAsync()).filter(({ y }) => y > 0).length;
  await stage.world.simulateAsync(lead);
  const before = await heldAsync();
  await stage.world.simulateAsync(seconds);
  const rate = (before - (await heldAsync())) / seconds;
  const flow = rate / Math.sqrt(G / D);
  const grainC = flow / (opening - (1.5 * Substance[substance].toJSON().grainSize) / D) ** 2.5;
  return { opening, height, rate, flow, grainC };
}

/** Settles a block on a large surface, perhaps far from the origin, and measures how it lies there. */
export async function largeGround({ kind, offset = 0, substance = "Sand" }) {
  const stage = await stageAsync({ ground: false, grainsPerParticle: 0 });
  const isTerrain = kind === "HEIGHTFIELD" || kind === "terrain";
  const options = { width: 1000, height: 1000, subdivisions: isTerrain ? 200 : 1, updatable: true };
  const ground = B.CreateGround("ground", options, stage.scene);
  if (isTerrain) {
    // Hills, around a flat valley floor.
    const positions = ground.getVerticesData("position");
    for (let i = 0; i < positions.length; i += 3) {
      const away = Math.max(Math.hypot(positions[i] - 300, positions[i + 2] + 200) - 20, 0);
      positions[i + 1] = 10 * Math.sin(away / 40) ** 2;
    }
    ground.updateVerticesData("position", positions, true);
  }
  ground.position.setAll(offset);
  if (kind in B.PhysicsShapeType) {
    const body = new B.PhysicsBody(ground, B.PhysicsMotionType.STATIC, false, stage.scene);
    const extents = new B.Vector3(1000, 0, 1000);
    body.shape = new B.PhysicsShape(
      { type: B.PhysicsShapeType[kind], parameters: { groundMesh: ground, extents } },
      stage.scene,
    );
  } else {
    stage.world.addCollider(ground);
  }
  const base = [300 + offset, offset, -200 + offset].map((metres) => metres / D);
  stage.world.addVolume({ substance: Substance[substance], shape: block(7, 4, 7, [base[0], base[1] + 1, base[2]]) });
  await stage.world.simulateAsync(0.8);
  const particles = await stage.particlesAsync();
  return {
    count: particles.length,
    lowest: min(particles.map(({ y }) => y - base[1])),
    highest: max(particles.map(({ y }) => y - base[1])),
    speed: max(particles.map(({ speed }) => speed)),
    bytes: stage.world.stats.memory.colliders,
  };
}

/** Makes an overlap in a pool or a bed, and gives the highest speed that follows, in m/s. */
export async function overlap({ kind, substance }) {
  const stage = await stageAsync({ grainsPerParticle: 0 });
  const { world } = stage;
  const fill = (...size) => world.addVolume({ substance: Substance[substance], shape: block(...size) });
  stage.tank(12, 30, 12);
  const box = stage.box([6, 6, 6], [0, 3, kind === "around" ? 0.3 : 50], kind === "mesh" ? undefined : 1.2);
  if (kind === "mesh") world.addCollider(box);
  fill(12, 8, 12);
  if (kind !== "around") await world.simulateAsync(0.2);

  if (kind === "over") fill(9, 7, 9, [0.4, 2.6, 0.3]);
  if (kind === "emitter")
    world.addEmitter({ substance: Substance[substance], node: stage.node([0, 1.5, 0]), radius: 3 * D, speed: 1.5 });
  if (kind === "body" || kind === "mesh") {
    box.position = at(0.3, 4, 0.2);
    box.physicsBody?.setPrestepType(B.PhysicsPrestepType.TELEPORT);
  }
  let fastest = 0;
  let particles;
  for (let frame = 0; frame < 30; frame++) {
    await world.simulateAsync(1 / 60);
    particles = await stage.particlesAsync();
    fastest = max([
      fastest,
      ...particles.map(({ speed }) => speed),
      box.physicsBody?.getLinearVelocity().length() ?? 0,
    ]);
  }
  const toBox = box.computeWorldMatrix(true).clone().invert();
  const isInBox = ({ x, y, z }) =>
    max(
      B.Vector3.TransformCoordinates(at(x, y, z), toBox)
        .asArray()
        .map(Math.abs),
    ) <
    3 * D;
  const isOut = ({ x, y, z }) => y < 0 || Math.abs(x) > 6 || Math.abs(z) > 6;
  return { fastest, inside: particles.filter(isInBox).length, lost: particles.filter(isOut).length };
}

/**
 * Fires material at a random joint of sheets in one mesh: a floor, and two or three strips that stand on it or reach
 * through it, as steps, corners and plugs do. Gives how many particles end beneath the floor.
 */
export async function sheetJoint({ seed }) {
  const random = randomFrom(seed);
  const between = (low, high) => low + random() * (high - low);
  const stage = await stageAsync({ physics: false, grainsPerParticle: 0 });
  const floor = B.CreateGround(
    "floor",
    { width: 400 * D, height: 400 * D, subdivisions: random() < 0.5 ? 1 : 60 },
    stage.scene,
  );
  const strips = Array.from({ length: Math.ceil(between(1, 4)) }, () => {
    const strip = B.CreatePlane("strip", { width: between(2, 12) * D, height: between(1, 8) * D }, stage.scene);
    strip.position = at(between(-2, 2), between(-1, 2), between(-2, 2));
    strip.rotation.set(between(-1.5, 1.5), between(0, 6.3), random() < 0.5 ? 0 : between(-1, 1));
    return strip;
  });
  const mesh = B.Mesh.MergeMeshes([floor, ...strips]);
  mesh.rotation.set(between(-0.5, 0.5), 0, between(-0.5, 0.5));
  stage.world.addCollider(mesh, { friction: random() < 0.5 ? 0 : 0.5 });

  const toWorld = mesh.computeWorldMatrix(true).clone();
  const start = at(between(-8, 8), 10, between(-8, 8));
  const velocity = B.Vector3.TransformNormal(start.normalizeToNew().scale(-between(1, 10)), toWorld);
  const shape = { type: "sphere", center: B.Vector3.TransformCoordinates(start, toWorld), radius: 4 * D };
  stage.world.addVolume({ substance: random() < 0.5 ? Substance.Sand : Substance.Water, shape, velocity });
  await stage.world.simulateAsync(0.3);
  const toFloor = toWorld.invert();
  const places = (await stage.particlesAsync()).map(({ x, y, z }) =>
    B.Vector3.TransformCoordinates(at(x, y, z), toFloor),
  );
  return { count: places.length, passed: places.filter(({ y }) => y < 0).length };
}
