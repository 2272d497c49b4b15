import { expect, test } from "vitest";
import { SLOW, usePage } from "../../support/page.js";

const run = usePage();

test("a pile has no holes in its silhouette, and does not change from frame to frame", async () => {
  const { covered, holes, change } = await run(async (kit) => {
    const { stageAsync, block, keepAwake, gridOf, regionsOf, brightnessOf, Substance, mean, sum } = kit;
    const stage = await stageAsync({ quality: "medium" });
    stage.ground.isVisible = false;
    stage.look([0, 2, -24], [0, 2, 0]);
    stage.scene.clearColor.set(0, 0, 1, 1);
    stage.world.addVolume({ substance: Substance.Sand, shape: block(8, 9, 8) });
    keepAwake(stage);
    const lookAsync = async (seconds) => {
      await stage.world.simulateAsync(seconds);
      const picture = await stage.pictureAsync();
      return gridOf(10, 0.2, (x, y) => picture(x, 5.6 + y / 2, 0));
    };
    const [first, second] = [await lookAsync(1.5), await lookAsync(0.1)];
    const [, ...holes] = regionsOf(first.map((row) => row.map(([r, , b]) => b > r)));
    const changes = first
      .flat()
      .map((pixel, i) => [pixel, second.flat()[i]])
      .filter(([[r, , b]]) => r > b);
    return {
      covered: changes.length,
      holes: sum(holes),
      change: mean(changes.map(([a, b]) => Math.abs(brightnessOf(a) - brightnessOf(b)))),
    };
  });
  expect(covered).toBeGreaterThan(1000);
  expect(holes / covered).toBeLessThan(0.002);
  expect(change).toBeLessThan(1);
});

test("the grain of a moving mass rides on it", SLOW, async () => {
  const { following, fixed } = await run(async (kit) => {
    const { stageAsync, block, at, gridOf, brightnessOf, correlationOf, B, Substance } = kit;
    const stage = await stageAsync({ quality: "medium", physics: false });
    stage.world.gravity = B.Vector3.Zero();
    stage.look([0, 4, -14], [0, 4, 0]);
    const substance = Substance.Granular({ grainSize: 0.002 });
    stage.world.addVolume({ substance, shape: block(14, 8, 4), velocity: at(15, 0, 0) });
    await stage.world.simulateAsync(1 / 60);
    const faceOf = (picture, shift) => gridOf(2, 0.1, (x, y) => brightnessOf(picture(x + shift, 4 + y, -2))).flat();
    const before = faceOf(await stage.pictureAsync(), 0);
    await stage.world.simulateAsync(2 / 60);
    const after = await stage.pictureAsync();
    return { following: correlationOf(before, faceOf(after, 0.5)), fixed: correlationOf(before, faceOf(after, 0)) };
  });
  expect(following).toBeGreaterThan(0.5);
  expect(fixed).toBeLessThan(0.25);
});

test("sand shows the size of its grains, and does not shimmer when a far camera moves", SLOW, async () => {
  const { fine, coarse, shimmer } = await run(async (kit) => {
    const { stageAsync, block, gridOf, brightnessOf, contrastOf, Substance, mean } = kit;
    const stage = await stageAsync({ quality: "medium", physics: false });
    stage.look([0, 4, -12], [0, 4, 0]);
    stage.world.addVolume({ substance: Substance.Granular({ grainSize: 0.0002 }), shape: block(12, 8, 4, [-6, 0, 0]) });
    stage.world.addVolume({ substance: Substance.Granular({ grainSize: 0.002 }), shape: block(12, 8, 4, [6, 0, 0]) });
    const near = await stage.pictureAsync();
    const patchAt = (picture, middle) => gridOf(1, 0.08, (x, y) => brightnessOf(picture(middle + x, 4 + y, -2))).flat();
    // Over a square two millimetres wide, fine grains average out and coarse ones do not.
    const blurred = (x, y, z) =>
      [0, 0, 0].fill(mean(gridOf(0.04, 0.04, (u, v) => brightnessOf(near(x + u, y + v, z))).flat()));
    const [fine, coarse] = [-3.5, 3.5].map((middle) => contrastOf(patchAt(blurred, middle)));
    const camera = stage.scene.activeCamera;
    camera.position.z = -3;
    const far = patchAt(await stage.pictureAsync(), 4);
    camera.position.x += 0.005;
    const moved = patchAt(await stage.pictureAsync(), 4);
    return {
      fine,
      coarse,
      shimmer: mean(far.map((value, i) => Math.abs(value - moved[i]))),
    };
  });
  expect(coarse).toBeGreaterThan(2 * fine);
  expect(shimmer).toBeLessThan(3);
});

test("mixed colours mix grain by grain", SLOW, async () => {
  const pixels = await run(async ({ stageAsync, block, gridOf, Substance }) => {
    const stage = await stageAsync({ quality: "medium", physics: false });
    stage.look([0, 4, -9], [0, 4, 0]);
    const colors = ["#e02010", "#20e010"].map((color) => Substance.Granular({ color, grainSize: 0.002 }));
    for (let x = -5; x <= 5; x++) stage.world.addVolume({ substance: colors[x & 1], shape: block(1, 8, 4, [x, 0, 0]) });
    const picture = await stage.pictureAsync();
    // This line runs along the border between two colours.
    return gridOf(2, 0.02, (y) => picture(0.5, 4 + y, -2))[0];
  });
  const shareOf = (isKind) => pixels.filter(isKind).length / pixels.length;
  expect(shareOf(([r, g]) => r > 1.5 * g)).toBeGreaterThan(0.2);
  expect(shareOf(([r, g]) => g > 1.5 * r)).toBeGreaterThan(0.2);
});

test("a pile has a thin foot through which the floor shows, darkened", SLOW, async () => {
  const { bare, between, mixed } = await run(async ({ stageAsync, block, Substance, min }) => {
    const stage = await stageAsync({ quality: "medium" });
    stage.paint(stage.ground, "#4040ff");
    stage.look([0, 36, -1], [0, 0, 0]);
    stage.world.addVolume({ substance: Substance.Sand, shape: block(7, 7, 7) });
    await stage.world.simulateAsync(1);
    const picture = await stage.pictureAsync();
    const rays = Array.from({ length: 24 }, (_, k) =>
      Array.from({ length: 110 }, (_, i) => picture((i / 8) * Math.cos(k / 3.82), 0, (i / 8) * Math.sin(k / 3.82))),
    );
    const isFloor = ([r, , b]) => b > r;
    return {
      bare: picture(17, 0, 0)[2],
      between: min(
        rays
          .flat()
          .filter(([r, , b]) => b > 2 * r)
          .map(([, , b]) => b),
      ),
      mixed: rays.filter((ray) => ray.findIndex(isFloor) < ray.findLastIndex((pixel) => !isFloor(pixel))).length / 24,
    };
  });
  expect(mixed).toBeGreaterThan(0.6);
  expect(between).toBeLessThan(0.9 * bare);
});

test("sand has the same colour from 20 cm and from 50 m, where it does not shimmer", SLOW, async () => {
  const { near, far, darkest, shimmer } = await run(async (kit) => {
    const { stageAsync, gridOf, brightnessOf, vector, D, Substance, mean, min } = kit;
    const stage = await stageAsync({ quality: "medium", physics: false, spacing: 0.5 });
    stage.look([0, 0, 0], [0, 0, 1]);
    const shape = { type: "box", center: vector(0, 0, 1), size: vector(12, 12, 2) };
    stage.world.addVolume({ substance: Substance.Sand, shape });
    const camera = Object.assign(stage.scene.activeCamera, { maxZ: 100 });
    const faceFromAsync = async (x, distance) => {
      camera.position.set(x, 0, -distance);
      const picture = await stage.pictureAsync();
      const half = (0.06 * distance) / D;
      return gridOf(half, half / 30, (u, v) => brightnessOf(picture(u, v, 0))).flat();
    };
    const [near, far, moved] = [await faceFromAsync(0, 0.2), await faceFromAsync(0, 50), await faceFromAsync(0.05, 50)];
    const shimmer = mean(far.map((value, i) => Math.abs(value - moved[i])));
    return { near: mean(near), far: mean(far), darkest: min([...far, ...moved]), shimmer };
  });
  expect(far).toBeGreaterThan(60);
  // The black background would show through a pinhole.
  expect(darkest).toBeGreaterThan(0.8 * far);
  expect(Math.abs(near / far - 1)).toBeLessThan(0.15);
  expect(shimmer).toBeLessThan(3);
});
