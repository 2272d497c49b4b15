// Firefox has its own WebGPU and its own shader compiler, and here also its own driver. The other tests hold Chromium to
// theory and experiment, so these hold Firefox to Chromium.

import { beforeAll, describe, expect, inject, test } from "vitest";
import { openPageAsync } from "../../tools/browsers/page.js";
import { computeFiles } from "../../tools/wgsl/link.js";
import { reflect } from "../../tools/wgsl/reflect.js";
import { useFirefox } from "../support/firefox.js";
import { usePage } from "../support/page.js";
import { mean } from "../support/statistics.js";
import { changedPixels } from "../support/visitor.js";

const inChromium = usePage();
const firefox = useFirefox();
let opened;
beforeAll(async () => {
  opened = await openPageAsync(firefox(), inject("site").url);
});

async function inFirefox(name, input, isHarmless = () => false) {
  // Large results cross far faster as text.
  const call = `kit.${name}(${JSON.stringify(input)}).then(JSON.stringify).finally(kit.closeStages)`;
  const result = JSON.parse(await opened.page.evaluate(call));
  expect(
    opened.problems
      .splice(0)
      .filter((problem) => !isHarmless(problem))
      .slice(0, 3),
  ).toEqual([]);
  return result;
}

test("every entry point compiles", async () => {
  const entryPoints = computeFiles().flatMap((path) => reflect(path).shader?.entryPoints ?? []).length;
  expect(await inFirefox("compileAllAsync")).toEqual({ entryPoints, refusals: [] });
});

test("a shader that it refuses gives a SiltError that names it", async () => {
  // Firefox also logs the label of each module that the test has spoilt.
  const isSpoilt = (problem) => problem.includes('creating shader module "silt modules/scalars/');
  expect(
    await inFirefox("refusedShaderAsync", { file: "modules/scalars/pairs.wgsl", use: "dye" }, isSpoilt),
  ).toMatchObject({
    error: { code: "unsupported", message: expect.stringMatching(/shader modules\/scalars\/\w+\.wgsl/) },
  });
  // Some of those come late, and would be blamed on the next test.
  await opened.page.close();
  opened = await openPageAsync(firefox(), inject("site").url);
});

describe.each(inject("site").features)("%s", (name) => {
  let expected;

  test.each(["WebGPU", "WebGL"])("moves and looks as in Chromium, on %s", async (engine) => {
    expected ??= await inChromium("featureAsync", { name });
    const { particles, readings, pixels } = await inFirefox("featureAsync", { name, engine });
    expect(particles.map(({ id }) => id)).toEqual(expected.particles.map(({ id }) => id));
    const gapTo = ({ x, y, z }, other) => Math.hypot(x - other.x, y - other.y, z - other.z);
    expect(mean(particles.map((particle, i) => gapTo(particle, expected.particles[i])))).toBeLessThan(0.05);
    expect(readings).toEqual(
      expected.readings.map((value) =>
        expect.toSatisfy((own) => Math.abs(own - value) <= 0.02 * Math.abs(value) + 1e-4),
      ),
    );

    const ofMaterial = changedPixels(expected.pixels, expected.emptyPixels).length;
    expect(ofMaterial).toBeGreaterThan(30);
    expect(changedPixels(pixels, expected.pixels).length).toBeLessThan(ofMaterial / 4);
  });
});
