import { test } from "vitest";
import * as criteria from "../../support/criteria.js";
import { SLOW, usePage } from "../../support/page.js";

const run = usePage();

test("a dropped ball sinks into sand as Uehara's law says", SLOW, async () => {
  criteria.checkImpact(
    await run("ballOnSand", { density: 2.5, drop: 10, delay: 2, width: 14, depth: 8, seconds: 0.7 }),
  );
});

test("a half-submerged sphere heaves with Kramer's period", SLOW, async () => {
  criteria.checkHeave(await run("heave", { diameter: 6, width: 39, depth: 9 }));
});

test(
  "a hopper flows slower than Beverloo's law gives for its real grains, by no more than is known",
  SLOW,
  async () => {
    const { grainC } = await run("hopper", { opening: 7, height: 16, radius: 7, seconds: 0.4 });
    // So short a sample of so narrow a silo varies by about 15%.
    criteria.expectKnownMiss(grainC, { range: criteria.BEVERLOO.C, recorded: 0.409, margin: 0.07 });
  },
);
