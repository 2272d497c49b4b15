import { expect, test } from "vitest";
import { usePage } from "../support/page.js";

const run = usePage();
const brightness = ([r, g, b]) => r + g + b;

test.each([{ rightHanded: false }, { rightHanded: true, grainsPerParticle: 0 }])(
  "sand is drawn where it is, lit, in its colour, and gone after a reset: %o",
  async (options) => {
    const pixels = await run(async ({ stageAsync, block, Substance }, options) => {
      const stage = await stageAsync({ physics: false, ...options });
      stage.look([0, 25, -40], [0, 4, 0]);
      stage.world.addVolume({ substance: Substance.Sand, shape: block(8, 8, 8, [-8, 0, 0]) });
      stage.world.addVolume({ substance: Substance.Granular({ color: "#20d020" }), shape: block(8, 8, 8, [8, 0, 0]) });
      const lit = await stage.pictureAsync();
      stage.scene.getLightByName("sun").intensity = 0;
      const dim = await stage.pictureAsync();
      stage.world.reset();
      const empty = await stage.pictureAsync();
      const top = [-8, 8, 0];
      return { sand: lit(...top), green: lit(8, 8, 0), gap: lit(0, 4, 0), dim: dim(...top), empty: empty(...top) };
    }, options);
    const [r, g, b] = pixels.sand;
    expect([r > g, g > b, b > 40]).toEqual([true, true, true]);
    expect(pixels.green[1]).toBeGreaterThan(2 * pixels.green[0]);
    expect(brightness(pixels.dim)).toBeLessThan(0.85 * brightness(pixels.sand));
    expect([pixels.gap, pixels.empty]).toEqual([
      [0, 0, 0],
      [0, 0, 0],
    ]);
  },
);

test("liquids tint what is behind them, each in its colour, and are hidden by what is in front", async () => {
  const pixels = await run(async ({ stageAsync, block, B, Substance }) => {
    const stage = await stageAsync({ physics: false });
    stage.look([0, 4, -50], [0, 4, 0]);
    stage.scene.clearColor.set(1, 1, 1, 1);
    const screen = stage.box([3, 12, 1], [-10, 4, -8]);
    screen.material = Object.assign(new B.StandardMaterial("white"), { emissiveColor: B.Color3.White() });
    stage.world.addVolume({ substance: Substance.Water, shape: block(12, 8, 8, [-8, 0, 0]) });
    const alone = await stage.pictureAsync();
    stage.world.addVolume({ substance: Substance.Liquid({ color: "#e03030" }), shape: block(8, 8, 8, [8, 0, 0]) });
    const both = await stage.pictureAsync();
    return {
      alone: alone(-5, 4, 0),
      water: both(-5, 4, 0),
      red: both(8, 4, 0),
      hidden: both(-10, 4, -8),
      beside: both(0, 14, 0),
    };
  });
  for (const [r, , b] of [pixels.alone, pixels.water]) expect(b).toBeGreaterThan(r + 40);
  expect(pixels.red[0]).toBeGreaterThan(pixels.red[2] + 40);
  expect([pixels.hidden, pixels.beside].map(brightness)).toEqual([765, 765]);
});

test("8,192 particles and 524,288 grains run on a default device, in 600 and 32 bytes each", async () => {
  const result = await run(async ({ engineAsync, stageAsync, block, Substance, sum }) => {
    const device = (await engineAsync())._device;
    const sizes = [];
    device.createBuffer = (descriptor) => {
      if (descriptor.label?.startsWith("silt ")) sizes.push(descriptor.size);
      return GPUDevice.prototype.createBuffer.call(device, descriptor);
    };
    const stage = await stageAsync({ capacity: 8192 });
    stage.world.addVolume({ substance: Substance.Sand, shape: block(32, 8, 32) });
    stage.look([0, 30, -50], [0, 4, 0]);
    await stage.liveAsync(3 / 60);
    delete device.createBuffer;
    return {
      allocated: sum(sizes),
      grains: (await stage.world.readGrainsAsync()).count,
      stats: stage.world.stats,
      pixel: (await stage.pictureAsync())(0, 8, 0),
      limits: [device.limits.maxStorageBuffersPerShaderStage, device.limits.maxStorageBufferBindingSize],
    };
  });
  const { particles, grains, colliders } = result.stats.memory;
  expect(result.limits).toEqual([8, 2 ** 27]);
  expect([result.stats.particleCount, result.grains]).toEqual([8192, 524_288]);
  expect(result.pixel[0]).toBeGreaterThan(result.pixel[2] + 20);
  expect(particles + grains + colliders).toBe(result.allocated);
  expect((particles + colliders) / 8192).toBeLessThanOrEqual(600);
  expect(grains / 524_288).toBeLessThanOrEqual(32);
});
