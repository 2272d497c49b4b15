// Faces +x, and stands on y = 0. "chassis" and the four wheels, "wheel 0" to "wheel 3", are apart, each about its middle.

import { CREAM_PAINT, IRON, RED_PAINT, RUBBER, STEEL } from "../kit/finishes.js";
import { bar, box, disc, prism } from "../kit/shapes.js";
import { both, times } from "../kit/solid.js";

const CAGE = [0.11, 0.04, 0.04, 0.19, -0.13, 0.19, -0.22, 0.04];

const chassis = {
  name: "chassis",
  at: [0, 0.15, 0],
  parts: [
    [RED_PAINT, prism([-0.25, -0.025, 0.2, -0.025, 0.28, 0.01, 0.1, 0.06, -0.25, 0.05], 0.22, 0.012)],
    [
      IRON,
      both((side) => times(3, (i) => bar(...CAGE.slice(2 * i, 2 * i + 4), 0.012, 0.012).move(0, 0, 0.1 * side))),
      [0.04, -0.13].map((x) => disc(0.007, 0.21).move(x, 0.19, 0)),
      both((end) => disc(0.01, 0.32).move(0.17 * end, -0.035, 0)),
      box(0.08, 0.06, 0.13, 0.01).move(-0.2, 0.075, 0),
    ],
    [CREAM_PAINT, both((side) => box(0.025, 0.1, 0.07, 0.01).move(-0.09, 0.1, 0.048 * side))],
    [STEEL, both((side) => box(0.02, 0.025, 0.035, 0.008).move(0.2, 0.045, 0.07 * side))],
  ],
};

const wheel = (index) => ({
  name: `wheel ${index}`,
  at: [index < 2 ? 0.17 : -0.17, 0.11, index % 2 === 0 ? 0.19 : -0.19],
  parts: [
    [
      RUBBER,
      disc(0.104, 0.1, 24),
      times(14, (i) =>
        box(0.022, 0.012, 0.1, 0.003)
          .move(0, 0.104, 0)
          .turn("Z", (Math.PI * i) / 7),
      ),
    ],
    [CREAM_PAINT, disc(0.055, 0.106)],
    [IRON, disc(0.02, 0.116, 6)],
  ],
});

export default { name: "buggy", children: [chassis, ...[0, 1, 2, 3].map(wheel)] };
