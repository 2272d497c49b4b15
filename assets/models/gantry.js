// A beam, 0.5 m up, to hang funnels from.

import { IRON, OAK } from "../kit/finishes.js";
import { bar, box, disc } from "../kit/shapes.js";
import { both } from "../kit/solid.js";

export default {
  name: "gantry",
  parts: [
    [
      OAK,
      box(2.1, 0.09, 0.04).move(0, 0.5, -0.115),
      both((side) => [
        box(0.05, 0.58, 0.05).move(0.98 * side, 0.29, -0.16),
        box(0.06, 0.04, 0.4).move(0.98 * side, 0.02, -0.16),
        bar(0.98 * side, 0.3, 0.8 * side, 0.49, 0.035, 0.035).move(0, 0, -0.155),
      ]),
    ],
    [IRON, both((side) => disc(0.01, 0.11).move(0.98 * side, 0.5, -0.14))],
  ],
};
