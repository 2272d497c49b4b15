import { expect, test } from "vitest";
import { expectWithin } from "../support/criteria.js";
import { usePage } from "../support/page.js";

const run = usePage();

test.each([
  { substance: "Water", size: [500, 4, 500], grainsPerParticle: 0, grains: 0 },
  { substance: "Sand", size: [250, 2, 250], grainsPerParticle: 64, grains: 8_000_000 },
])("$size of $substance runs within a device's default limits", async ({ grains, ...input }) => {
  const count = input.size[0] * input.size[1] * input.size[2];
  const result = await run(async ({ stageAsync, block, Substance, D }, { substance, size, grainsPerParticle }) => {
    const { world } = await stageAsync({ capacity: size[0] * size[1] * size[2], grainsPerParticle, quality: "medium" });
    world.addVolume({ substance: Substance[substance], shape: block(...size) });
    await world.simulateAsync(1 / 30);
    const heightOf = ({ count, positions }) =>
      positions.reduce((sum, y, i) => (i % 3 === 1 ? sum + y : sum), 0) / count / D;
    const [particles, fine] = [await world.readParticlesAsync(), await world.readGrainsAsync()];
    return { count: particles.count, height: heightOf(particles), grains: fine.count, grainHeight: heightOf(fine) };
  }, input);
  expect(result).toMatchObject({ count, grains });
  // In free fall it would have sunk 0.3.
  expectWithin(result.height, input.size[1] / 2, 0.1);
  if (grains > 0) expectWithin(result.grainHeight, input.size[1] / 2, 0.2);
});
