// A stand, and a "frame" that turns in it about z. The demo adds the glass, 0.8 m tall, between the frame's plates.

import { BRASS, WALNUT } from "../kit/finishes.js";
import { bar, box, disc, hoop, lathe, post } from "../kit/shapes.js";
import { both, times } from "../kit/solid.js";

const PIVOT = 0.58;

const spindle = lathe(
  times(41, (i) => {
    const y = 0.02 * (i - 20);
    const bead = (at) => 0.009 * Math.exp(-(((Math.abs(y) - at) / 0.018) ** 2));
    return [0.008 + bead(0) + bead(0.32) + bead(0.38), y];
  }).flat(),
  10,
);

const frame = {
  name: "frame",
  at: [0, PIVOT, 0],
  parts: [
    [
      WALNUT,
      both((end) => [post(0.27, 0.026, 48).move(0, 0.413 * end, 0), post(0.245, 0.02, 48).move(0, 0.432 * end, 0)]),
    ],
    [
      BRASS,
      spindle.move(0, 0, -0.24).around("Y", 3),
      both((end) =>
        hoop(0.19, 0.205, 0.016, 48)
          .turn("X", Math.PI / 2)
          .move(0, 0.394 * end, 0),
      ),
      disc(0.016, 0.14).move(0, 0, -0.3),
    ],
  ],
};

export default {
  name: "hourglass",
  parts: [
    [
      WALNUT,
      both((side) => [
        bar(0.26 * side, 0.03, 0, PIVOT, 0.045, 0.035 + 0.002 * side).move(0, 0, -0.32),
        box(0.06, 0.04, 0.62).move(0.26 * side, 0.02, -0.06),
      ]),
      box(0.52, 0.036, 0.05).move(0, 0.02, -0.32),
    ],
    [BRASS, disc(0.05, 0.05, 24).move(0, PIVOT, -0.32)],
  ],
  children: [frame],
};
