// A bench 0.8 m high, with a tub, a bucket and a beaker, whose floors are 3 cm above it. The "shovel" has its origin
// in its pan and the "jug" at its lip, and both tip towards −x.

import { BLUE_BOARD, GLASS, OAK, PINE, RED_PAINT, STEEL, TEAL_PAINT, YELLOW_PAINT } from "../kit/finishes.js";
import { bar, box, hoop, lathe, post } from "../kit/shapes.js";
import { both } from "../kit/solid.js";

const TOP = 0.8;

const vessel = (radius, flare, height, floor) =>
  lathe([0, 0, radius + 0.005, 0, radius + flare + 0.005, height, radius + flare, height, radius, floor, 0, floor]);
const band = (radius, height) => hoop(radius, radius + 0.003, height).turn("X", Math.PI / 2);

const bench = {
  name: "bench",
  parts: [
    [PINE, box(1.5, 0.04, 0.6).move(0, TOP - 0.02, 0)],
    [
      OAK,
      both((x) => both((z) => box(0.06, TOP - 0.04, 0.06).move(0.68 * x, TOP / 2 - 0.02, 0.24 * z))),
      both((z) => box(1.36, 0.07, 0.025).move(0, TOP - 0.08, 0.24 * z)),
    ],
    [
      BLUE_BOARD,
      box(0.42, 0.03, 0.32).move(-0.46, TOP + 0.015, 0),
      both((side) => box(0.44, 0.18, 0.02).move(-0.46, TOP + 0.09, 0.16 * side)),
      both((side) => box(0.02, 0.178, 0.32).move(-0.46 + 0.21 * side, TOP + 0.089, 0)),
    ],
    [YELLOW_PAINT, vessel(0.09, 0.025, 0.17, 0.03).move(-0.05, TOP, 0)],
    [GLASS, vessel(0.075, 0, 0.19, 0.03).move(0.25, TOP, 0)],
    [STEEL, post(0.086, 0.028, 24).move(0.25, TOP + 0.014, 0), band(0.08, 0.005).move(0.25, TOP + 0.188, 0)],
    // At one litre.
    [RED_PAINT, band(0.08, 0.005).move(0.25, TOP + 0.0866, 0)],
  ],
};

const shovel = {
  name: "shovel",
  at: [-0.1, TOP + 0.005, 0.22],
  parts: [
    [
      RED_PAINT,
      box(0.16, 0.005, 0.13),
      box(0.005, 0.07, 0.13).move(0.08, 0.033, 0),
      both((side) => box(0.15, 0.06, 0.005).move(0.005, 0.028, 0.065 * side)),
    ],
    [OAK, bar(0.085, 0.055, 0.22, 0.12, 0.022, 0.022)],
  ],
};

const jug = {
  name: "jug",
  at: [0.45, TOP + 0.2, 0],
  parts: [
    [
      TEAL_PAINT,
      vessel(0.07, 0, 0.2, 0.03).move(0.07, -0.2, 0),
      [bar(0.148, -0.03, 0.2, -0.05, 0.012, 0.02), bar(0.2, -0.05, 0.148, -0.16, 0.012, 0.019)],
    ],
  ],
};

export default { name: "workbench", children: [bench, shovel, jug] };
