// Faces +x. "house" turns about y; "boom", "stick" and "bucket" turn about z. "scoop" is the bucket's middle.

import { CREAM_PAINT, IRON, RUBBER, STEEL, WINDOW, YELLOW_PAINT } from "../kit/finishes.js";
import { bar, box, disc, post, prism } from "../kit/shapes.js";
import { both, times } from "../kit/solid.js";

const shoe = box(0.03, 0.014, 0.11, 0.004);
const track = [
  times(12, (i) => [0.007, 0.123].map((y) => shoe.move(0.036 * (i - 5.5), y, 0))),
  both((end) =>
    times(5, (i) =>
      shoe
        .move(0, 0.058, 0)
        .turn("Z", (-end * Math.PI * (i + 0.5)) / 5)
        .move(0.216 * end, 0.065, 0),
    ),
  ),
  box(0.43, 0.108, 0.08).move(0, 0.065, 0),
].flat(2);

/** A hydraulic ram between two points in x and y, as parts. */
const ram = (x0, y0, x1, y1) => {
  const length = Math.hypot(x1 - x0, y1 - y0);
  const rod = (radius, share) =>
    post(radius, length * share, 10)
      .move(0, (length * share) / 2, 0)
      .turn("Z", Math.atan2(x0 - x1, y1 - y0))
      .move(x0, y0, 0);
  return [
    [STEEL, rod(0.007, 1)],
    [IRON, rod(0.014, 0.58), disc(0.014, 0.045).move(x0, y0, 0), disc(0.012, 0.045).move(x1, y1, 0), disc(0.02, 0.085)],
  ];
};

// The bucket hangs along +x and opens towards −y, which is towards the machine when the stick points down.
const SHELL = [0, -0.02, 0.015, 0.05, 0.06, 0.095, 0.125, 0.095, 0.175, 0.05, 0.22, -0.04];
const bucket = {
  name: "bucket",
  at: [0.36, 0, 0],
  parts: [
    [
      IRON,
      times(5, (i) => bar(...SHELL.slice(2 * i, 2 * i + 4), 0.012, 0.21)),
      both((side) =>
        prism([0, -0.02, 0.22, -0.04, 0.175, 0.05, 0.125, 0.095, 0.06, 0.095, 0.015, 0.05], 0.012).move(
          0,
          0,
          0.102 * side,
        ),
      ),
    ],
    [
      STEEL,
      times(5, (i) => bar(0.21, -0.02, 0.236, -0.07, 0.012, 0.022).move(0, 0, 0.046 * (i - 2))),
      disc(0.016, 0.08),
    ],
  ],
  children: [{ name: "scoop", at: [0.12, 0, 0] }],
};

const stick = {
  name: "stick",
  at: [0.52, 0, 0],
  parts: [
    [
      YELLOW_PAINT,
      prism([-0.1, 0.01, 0, -0.032, 0.37, -0.018, 0.37, 0.018, 0.02, 0.055, -0.1, 0.04], 0.046, 0.008),
      bar(0.3, 0.01, 0.31, 0.06, 0.016, 0.03),
    ],
    ...ram(0.04, 0.068, 0.31, 0.06),
  ],
  children: [bucket],
};

const boom = {
  name: "boom",
  at: [0.12, 0.08, -0.04],
  parts: [
    [
      YELLOW_PAINT,
      prism([-0.025, 0, 0.01, -0.03, 0.25, 0.07, 0.22, 0.16, 0.17, 0.145], 0.064, 0.008),
      prism([0.2, 0.07, 0.52, -0.028, 0.545, 0.015, 0.27, 0.152, 0.205, 0.16], 0.066, 0.008),
    ],
    ...ram(0.22, 0.172, 0.47, 0.075),
  ],
  children: [stick],
};

const house = {
  name: "house",
  at: [0, 0.145, 0],
  parts: [
    [
      YELLOW_PAINT,
      box(0.44, 0.07, 0.35, 0.012).move(-0.04, 0.04, 0),
      box(0.2, 0.1, 0.34, 0.02).move(-0.15, 0.1, 0),
      box(0.16, 0.06, 0.08, 0.012).move(0.03, 0.09, -0.13),
      prism([-0.04, 0.06, 0.18, 0.06, 0.18, 0.14, 0.14, 0.28, -0.04, 0.28], 0.16, 0.012).move(0, 0, 0.093),
    ],
    [
      WINDOW,
      prism([0.045, 0.11, 0.164, 0.11, 0.164, 0.14, 0.13, 0.26, 0.045, 0.26], 0.165).move(0, 0, 0.093),
      box(0.055, 0.1, 0.165).move(0.003, 0.21, 0.093),
      bar(0.176, 0.145, 0.143, 0.262, 0.01, 0.13).move(0, 0, 0.093),
    ],
    [CREAM_PAINT, box(0.2, 0.016, 0.172).move(0.053, 0.284, 0.093), box(0.012, 0.022, 0.04).move(0.18, 0.045, 0.12)],
    [
      IRON,
      box(0.07, 0.11, 0.356, 0.022).move(-0.26, 0.055, 0),
      times(5, (i) => box(0.012, 0.05, 0.346).move(-0.19 + 0.024 * i, 0.108, 0)),
      post(0.011, 0.09).move(-0.18, 0.19, -0.1),
      post(0.11, 0.05, 24).move(0, -0.01, 0),
    ],
  ],
  children: [boom],
};

const tracks = {
  name: "tracks",
  parts: [
    [RUBBER, both((side) => track.map((part) => part.move(0, 0, 0.15 * side)))],
    [
      IRON,
      box(0.26, 0.07, 0.24).move(0, 0.085, 0),
      both((side) => both((end) => disc(0.052, 0.094).move(0.216 * end, 0.065, 0.15 * side))),
    ],
    [
      YELLOW_PAINT,
      both((side) => [
        box(0.32, 0.04, 0.1).move(0, 0.068, 0.15 * side),
        both((end) => disc(0.026, 0.104).move(0.216 * end, 0.065, 0.15 * side)),
      ]),
    ],
  ],
};

export default { name: "excavator", children: [tracks, house] };
