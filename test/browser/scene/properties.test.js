import fc from "fast-check";
import { expect, test } from "vitest";
import { SLOW, usePage } from "../../support/page.js";

const run = usePage();
const RUNS = Number(process.env.SILT_PROPERTY_RUNS ?? 12);

const mostly = (usual) => fc.oneof({ weight: 8, arbitrary: usual }, fc.constantFrom("NaN", "-Infinity", 0, -1));
const coordinate = fc.integer({ min: -4, max: 8 });

test(
  "any sequence of calls throws only SiltError, keeps positions finite, and accounts for every particle",
  SLOW,
  async () => {
    const names = await run((kit) => kit.COMMAND_NAMES);
    const command = fc.record({
      name: fc.constantFrom(...names, "volume", "step", "step"),
      place: fc.tuple(coordinate, coordinate, coordinate),
      size: mostly(fc.integer({ min: 1, max: 6 })),
      value: mostly(fc.integer({ min: 1, max: 20 })),
      pick: fc.nat(20),
    });
    const holds = async (commands) => {
      const { strangers, counts, isFinite, born, lostCount } = await run(
        (kit, input) => kit.runCommandsAsync(input),
        commands,
      );
      expect({ strangers, isFinite, counts }).toEqual({
        strangers: [],
        isFinite: true,
        counts: Array(4).fill(counts[0]),
      });
      expect(counts[0] + lostCount).toBeLessThanOrEqual(born);
    };
    await fc.assert(fc.asyncProperty(fc.array(command, { minLength: 12, maxLength: 25 }), holds), {
      seed: 1,
      numRuns: RUNS,
      endOnFailure: true,
    });
  },
);
