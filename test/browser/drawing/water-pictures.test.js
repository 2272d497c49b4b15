import { expect, test } from "vitest";
import { SLOW, usePage } from "../../support/page.js";
import { sum } from "../../support/statistics.js";

const run = usePage();

test("a puddle is drawn as one flat region, as thin as its volume says", async () => {
  const { regions, volume, top } = await run(async (kit) => {
    const { stageAsync, addSpill, liquidMeshAsync, gridOf, regionsOf, brightnessOf, quantile } = kit;
    const stage = await stageAsync({ quality: "medium" });
    stage.paint(stage.ground, "#c0c0c0");
    stage.look([0, 110, -1], [0, 0, 0]);
    addSpill(stage);
    await stage.world.simulateAsync(2);
    stage.scene.getMeshByName("silt wet marks").layerMask = 0;
    const picture = await stage.pictureAsync();
    const dry = brightnessOf(picture(44, 0, 0));
    return {
      regions: regionsOf(gridOf(40, 1, (x, z) => brightnessOf(picture(x, 0, z)) < 0.9 * dry)),
      volume: stage.world.stats.particleCount,
      top: quantile(
        (await liquidMeshAsync(stage)).vertices.map(({ y }) => y),
        0.8,
      ),
    };
  });
  const area = regions.reduce((a, b) => a + b, 0);
  expect(regions[0] / area).toBeGreaterThan(0.97);
  expect(top).toBeLessThan(0.3);
  expect((area * top) / volume).toBeGreaterThan(0.7);
  expect((area * top) / volume).toBeLessThan(1.6);
});

test("what water has touched is darker, wherever it goes, until it dries; and glass is not", SLOW, async () => {
  const shares = await run(async ({ stageAsync, block, at, brightnessOf, Substance }) => {
    const stage = await stageAsync({ ground: false });
    const { world } = stage;
    stage.look([0, 50, -1], [0, 0, 0]);
    stage.scene.clearColor.set(1, 1, 1, 1);
    const [board, glass] = [-12, 12].map((x) => stage.paint(stage.box([20, 1, 20], [x, -0.5, 0]), "#c0c0c0"));
    glass.material.alpha = 0.3;
    for (const mesh of [board, glass]) {
      world.addCollider(mesh);
      world.addVolume({ substance: Substance.Water, shape: block(3, 1, 3, [mesh === board ? -12 : 12, 0, 0]) });
    }
    const before = await stage.pictureAsync();
    await world.simulateAsync(0.5);
    world.addDrain({ shape: block(60, 4, 60) });
    await world.simulateAsync(0.1);
    const shareAsync = async (x, z) =>
      brightnessOf((await stage.pictureAsync())(x, 0, z)) / brightnessOf(before(x, 0, 7));
    const shares = { left: world.stats.particleCount, wet: await shareAsync(-12, 0), glass: await shareAsync(12, 0) };
    board.position.z = at(0, 0, 8).z;
    Object.assign(shares, { moved: await shareAsync(-12, 8), behind: await shareAsync(-12, 0) });
    for (let second = 0; second < 21; second++) stage.frame(1);
    return { ...shares, dried: await shareAsync(-12, 8) };
  });
  expect(shares.left).toBe(0);
  for (const name of ["wet", "moved"]) expect(shares[name], name).toBeLessThan(0.88);
  for (const name of ["glass", "behind", "dried"]) expect(shares[name], name).toBeGreaterThan(0.97);
});

test("a camera under water sees more absorption further off, and the surface from below", SLOW, async () => {
  const pixels = await run(async ({ stageAsync, block, B, Substance }) => {
    const stage = await stageAsync({ quality: "medium", physics: false });
    stage.look([0, 3, -14], [0, 6, 0]);
    Object.assign(stage.scene.activeCamera, { minZ: 0.01, fov: 2.2 });
    stage.scene.clearColor.set(1, 1, 1, 1);
    const white = Object.assign(new B.StandardMaterial("white"), { emissiveColor: B.Color3.White() });
    // These are not colliders, so the liquid has no faces on them.
    stage.box([1, 1, 1], [-2, 3, -11]).material = stage.box([6, 3, 1], [4, 3, 8]).material = white;
    stage.world.addVolume({ substance: Substance.Water, shape: block(20, 8, 36) });
    const picture = await stage.pictureAsync();
    return { near: picture(-2, 3, -11), far: picture(4, 3, 8), window: picture(0, 8, -12), mirror: picture(0, 8, -4) };
  });
  expect(pixels.near[0]).toBeGreaterThan(pixels.far[0] + 60);
  expect(pixels.far[2]).toBeGreaterThan(pixels.far[0] + 40);
  expect(pixels.mirror[0]).toBeLessThan(0.6 * pixels.window[0]);
});

test("sunlit water throws caustics on its floor, and water under a cloudy sky does not", SLOW, async () => {
  const [sunny, cloudy] = await run(async ({ stageAsync, block, gridOf, brightnessOf, contrastOf, Substance }) => {
    const stage = await stageAsync({ quality: "medium" });
    stage.paint(stage.ground, "#c0c0c0");
    stage.look([0, 40, -20], [0, 0, 0]);
    stage.world.addVolume({ substance: Substance.Water, shape: block(20, 5, 20) });
    const contrastAsync = async () => {
      const picture = await stage.pictureAsync();
      // Each is relative to its surroundings, so that a slow change of shade does not count.
      const detailAt = (x, z) => brightnessOf(picture(x, 0, z)) / brightnessOf(picture(x + 0.8, 0, z));
      return contrastOf(gridOf(6, 0.3, detailAt).flat());
    };
    const sunny = await contrastAsync();
    stage.scene.getLightByName("sun").intensity = 0;
    return [sunny, await contrastAsync()];
  });
  expect(sunny).toBeGreaterThan(0.025);
  expect(cloudy).toBeLessThan(0.4 * sunny);
});

test("a thread of honey is amber", SLOW, async () => {
  const [r, g, b] = await run(async ({ stageAsync, D, Substance }) => {
    const stage = await stageAsync({ quality: "medium", physics: false });
    stage.look([0, -5, -20], [0, -5, 0]);
    stage.scene.clearColor.set(1, 1, 1, 1);
    stage.world.addEmitter({ substance: Substance.Honey, node: stage.node([0, 0, 0]), radius: 0.6 * D, speed: 0.5 });
    await stage.world.simulateAsync(0.2);
    return (await stage.pictureAsync())(0, -5, 0);
  });
  expect([r > 120, g < 0.75 * r, b < 0.35 * r]).toEqual([true, true, true]);
});

test("water against glass shows no streaks", SLOW, async () => {
  const { across, down } = await run(async (kit) => {
    const { stageAsync, block, gridOf, brightnessOf, mean, Substance } = kit;
    const stage = await stageAsync({ quality: "medium" });
    stage.look([0, 4, -24], [0, 4, 0]);
    for (const mesh of [stage.ground, ...stage.tank(16, 24, 5)]) mesh.isVisible = false;
    // Level stripes stand behind the tank. A face that is not flat would bend them.
    for (let y = 0; y < 8; y++) stage.paint(stage.box([30, 0.5, 0.1], [0, y, 6]), "#ffffff");
    stage.world.addVolume({ substance: Substance.Water, shape: block(12, 10, 5, [2, 0, 0]) });
    await stage.world.simulateAsync(0.9);
    const picture = await stage.pictureAsync();
    const brightnessAt = (x, y) => brightnessOf(picture(2 * x, 3 + y, -2.5));
    const changeOver = (dx, dy) =>
      mean(gridOf(2, 0.1, (x, y) => Math.abs(brightnessAt(x, y) - brightnessAt(x + dx, y + dy))).flat());
    return { across: changeOver(0.25, 0), down: changeOver(0, 0.4) };
  });
  expect(down).toBeGreaterThan(40);
  expect(across).toBeLessThan(1);
});

test("foam is lace and patches, which fade", SLOW, async () => {
  const { fresh, old } = await run(async (kit) => {
    const { stageAsync, block, gridOf, regionsOf, D, Substance } = kit;
    const stage = await stageAsync({ quality: "medium" });
    stage.paint(stage.ground, "#102030");
    stage.look([0, 26, -20], [0, 4, 0]);
    stage.tank(18, 14, 18).forEach((wall) => (wall.isVisible = false));
    const { world } = stage;
    world.addVolume({ substance: Substance.Water, shape: block(18, 4, 18) });
    await world.whenReadyAsync();
    world.addEmitter({
      substance: Substance.Water,
      node: stage.node([0, 12, 0]),
      radius: D,
      speed: 2,
      maxVolume: 0.001,
    });
    const foamAfterAsync = async (seconds) => {
      await world.simulateAsync(seconds);
      const picture = await stage.pictureAsync();
      return regionsOf(gridOf(8, 0.1, (x, z) => picture(x, 4.4, z)[0] > 100)).map((cells) => cells / 100);
    };
    return { fresh: await foamAfterAsync(0.5), old: await foamAfterAsync(4) };
  });
  // Areas are in square spacings. A dot of whitewater is a small part of one.
  expect(sum(fresh)).toBeGreaterThan(10);
  expect(sum(fresh.filter((area) => area > 1)) / sum(fresh)).toBeGreaterThan(0.6);
  expect(sum(old)).toBeLessThan(0.2 * sum(fresh));
});

test("lava's crust rides on the flow", SLOW, async () => {
  const { contrast, following, fixed } = await run(async (kit) => {
    const { stageAsync, block, at, gridOf, contrastOf, correlationOf, B, Substance } = kit;
    const stage = await stageAsync({ quality: "medium", physics: false });
    stage.world.gravity = B.Vector3.Zero();
    stage.look([0, 6, -20], [0, 6, 0]);
    const shape = block(20, 12, 3, [-2, 0, 0]);
    stage.world.addVolume({ substance: Substance.Lava, shape, velocity: at(15, 0, 0), temperature: 950 });
    await stage.world.simulateAsync(1 / 60);
    const faceOf = (picture, shift) => gridOf(4, 0.2, (x, y) => picture(x - 2 + shift, 6 + y, -1.5)[0]).flat();
    const before = faceOf(await stage.pictureAsync(), 0);
    await stage.world.simulateAsync(0.2);
    const after = await stage.pictureAsync();
    const [following, fixed] = [3, 0].map((shift) => correlationOf(before, faceOf(after, shift)));
    return { contrast: contrastOf(before), following, fixed };
  });
  expect(contrast).toBeGreaterThan(0.2);
  expect(following).toBeGreaterThan(0.5);
  expect(fixed).toBeLessThan(0.25);
});
