import { expect, test } from "vitest";
import { Substance } from "../../plugin/scene/substance.ts";

const NAMES = ["Sand", "WetSand", "Gravel", "Snow", "Wheat", "Flour", "Water", "Oil", "Honey", "Mud"];

test.each(NAMES)("%s comes back from its JSON the same", (name) => {
  expect(Substance.FromJSON(JSON.stringify(Substance[name])).material).toEqual(Substance[name].material);
});

test("each preset has a look of its own", () => {
  const looks = NAMES.map((name) => Substance[name].toJSON()).map(({ color, wetness }) =>
    JSON.stringify([color, wetness]),
  );
  expect(new Set(looks).size).toBe(NAMES.length);
});
