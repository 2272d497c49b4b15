// An overshot "wheel", which turns about z, in a "mill": a pond of 1.2 by 0.56 m with a flume above. "spring" is where
// water enters the flume.

import { IRON, LIMESTONE, OAK, PINE, TILES, WALNUT } from "../kit/finishes.js";
import { bar, box, disc, hoop } from "../kit/shapes.js";
import { both, times } from "../kit/solid.js";

const AXLE = [-0.12, 0.45, 0];

const wheel = {
  name: "wheel",
  at: AXLE,
  parts: [
    [PINE, bar(0.205, 0, 0.285, 0.085, 0.01, 0.19).around("Z", 12), hoop(0.195, 0.207, 0.19, 24)],
    [
      OAK,
      both((side) => hoop(0.19, 0.275, 0.014, 36).move(0, 0, 0.1 * side)),
      both((side) =>
        box(0.24, 0.028, 0.018)
          .move(0.14, 0, 0.11 * side)
          .around("Z", 6),
      ),
    ],
    [
      IRON,
      disc(0.016, 0.64),
      both((side) => [disc(0.05, 0.03).move(0, 0, 0.112 * side), hoop(0.272, 0.281, 0.018, 36).move(0, 0, 0.1 * side)]),
    ],
  ],
};

/** A course of stones along x, which overlap so that it holds water. */
const course = (length, count) =>
  times(count, (i) =>
    box(length / count + 0.008, 0.13, 0.07, 0.008).move((length * (i + 0.5)) / count - length / 2, 0.065, 0),
  );

const mill = {
  name: "mill",
  parts: [
    [TILES, box(1.24, 0.02, 0.6).move(0, 0.01, 0)],
    [
      LIMESTONE,
      both((side) => course(1.34, 7).map((stone) => stone.move(0, 0, 0.315 * side))),
      both((side) => course(0.57, 3).map((stone) => stone.turn("Y", Math.PI / 2).move(0.635 * side, 0, 0))),
      times(8, (i) => box(0.2 + 0.012 * (i % 2), 0.122, 0.28 - 0.012 * (i % 2), 0.008).move(-0.77, 0.06 + 0.12 * i, 0)),
    ],
    [
      WALNUT,
      both((side) => [
        both((leg) =>
          bar(AXLE[0] + 0.15 * leg, 0.13, AXLE[0], AXLE[1], 0.03, 0.03 + 0.002 * leg).move(0, 0, 0.3 * side),
        ),
        box(0.07, 0.06, 0.045).move(AXLE[0], AXLE[1], 0.3 * side),
      ]),
      bar(-0.68, 0.56, -0.48, 0.78, 0.035, 0.06),
    ],
    [
      OAK,
      bar(-0.7, 0.81, -0.19, 0.782, 0.016, 0.16),
      both((side) => bar(-0.7, 0.842, -0.19, 0.814, 0.075, 0.014).move(0, 0, 0.078 * side)),
    ],
  ],
};

export default { name: "water wheel", children: [mill, wheel, { name: "spring", at: [-0.63, 0.865, 0] }] };
