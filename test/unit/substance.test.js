import { expect, test } from "vitest";
import { Substance } from "../../plugin/scene/substances/substance.ts";

const NAMES = [
  "Sand",
  "WetSand",
  "Gravel",
  "Snow",
  "Wheat",
  "Flour",
  "Salt",
  "Embers",
  "Water",
  "Oil",
  "Honey",
  "Mud",
  "Lava",
];

test.each(NAMES)("%s comes back from its JSON the same", (name) => {
  expect(Substance.FromJSON(JSON.stringify(Substance[name])).material).toEqual(Substance[name].material);
});

test("each preset has a look of its own", () => {
  const looks = NAMES.map((name) => Substance[name].toJSON()).map(({ color, wetness }) =>
    JSON.stringify([color, wetness]),
  );
  expect(new Set(looks).size).toBe(NAMES.length);
});

test.each(["Snow", "Oil", "Honey"])("%s, stored without thermal options, is still that preset", (name) => {
  const thermal = ["temperature", "heatCapacity", "conductivity", "diffusivity", "stiffening", "conversion"];
  const stored = Object.entries(Substance[name].toJSON()).filter(([key]) => !thermal.includes(key));
  expect(Substance.FromJSON(Object.fromEntries(stored))).toBe(Substance[name]);
});
