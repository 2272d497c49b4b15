// Boards round a pit of 1.1 by 0.8 m.

import { BLUE_BOARD, PINE } from "../kit/finishes.js";
import { box } from "../kit/shapes.js";
import { both } from "../kit/solid.js";

export default {
  name: "sandbox",
  parts: [
    [
      BLUE_BOARD,
      [0.028, 0.082].map((y) => [
        both((side) => box(1.16, 0.056, 0.03).move(0, y, 0.415 * side)),
        both((side) => box(0.03, 0.056, 0.81).move(0.565 * side, y, 0)),
      ]),
    ],
    [
      PINE,
      both((side) => box(1.26, 0.018, 0.08).move(0, 0.117, 0.44 * side)),
      both((side) => box(0.08, 0.018, 0.8).move(0.59 * side, 0.117, 0)),
      both((x) => both((z) => box(0.05, 0.11, 0.05).move(0.577 * x, 0.055, 0.427 * z))),
    ],
  ],
};
