// A metre long, facing +x. "bed" has its origin on the hinge, and it and the axles turn about z.

import { CREAM_PAINT, IRON, RED_PAINT, RUBBER, STEEL, TEAL_PAINT, WINDOW } from "../kit/finishes.js";
import { bar, box, disc, lathe, post, prism } from "../kit/shapes.js";
import { both, times } from "../kit/solid.js";

const TYRE = [0.05, -0.036, 0.078, -0.042, 0.09, -0.032, 0.09, 0.032, 0.078, 0.042, 0.05, 0.036, 0.05, -0.036];

const axle = (x) => ({
  name: "axle",
  at: [x, 0.095, 0],
  parts: [
    [
      RUBBER,
      both((side) =>
        lathe(TYRE, 20)
          .turn("X", Math.PI / 2)
          .move(0, 0, 0.175 * side),
      ),
      both((side) =>
        box(0.018, 0.012, 0.072)
          .move(0, 0.089, 0.175 * side)
          .around("Z", 16),
      ),
    ],
    [CREAM_PAINT, both((side) => disc(0.054, 0.06).move(0, 0, 0.175 * side))],
    [
      IRON,
      disc(0.018, 0.435, 10),
      both((side) =>
        box(0.011, 0.011, 0.01)
          .move(0, 0.034, 0.205 * side)
          .around("Z", 6),
      ),
    ],
  ],
});

const body = {
  name: "body",
  parts: [
    [
      IRON,
      box(0.92, 0.07, 0.22).move(0.02, 0.16, 0),
      [-0.43, 0.09].map((x) => box(0.06, 0.09, 0.2).move(x, 0.225, 0)),
      box(0.012, 0.095, 0.19).move(0.508, 0.26, 0),
      both((side) => box(0.44, 0.012, 0.1).move(-0.22, 0.21, 0.17 * side)),
      both((side) => [
        box(0.012, 0.06, 0.03).move(0.47, 0.4, 0.225 * side),
        box(0.008, 0.008, 0.05).move(0.47, 0.38, 0.2 * side),
      ]),
      both((side) => box(0.035, 0.009, 0.01).move(0.3, 0.325, 0.192 * side)),
      both((side) =>
        [0.06, 0.15].map((x) =>
          disc(0.048, 0.012)
            .turn("Y", Math.PI / 2)
            .move(x, 0.135, 0.16 * side),
        ),
      ),
    ],
    [
      RED_PAINT,
      prism([0.22, 0.2, 0.51, 0.2, 0.51, 0.34, 0.465, 0.49, 0.22, 0.49], 0.38, 0.018),
      both((side) =>
        [
          bar(0.225, 0.12, 0.27, 0.205, 0.016, 0.09),
          bar(0.27, 0.205, 0.42, 0.205, 0.016, 0.09),
          bar(0.42, 0.205, 0.475, 0.14, 0.016, 0.09),
        ].map((wing) => wing.move(0, 0, 0.177 * side)),
      ),
    ],
    [
      CREAM_PAINT,
      box(0.28, 0.028, 0.395, 0.012).move(0.35, 0.492, 0),
      box(0.25, 0.018, 0.384).move(0.362, 0.295, 0),
      both((side) =>
        disc(0.024, 0.016)
          .turn("Y", Math.PI / 2)
          .move(0.512, 0.25, 0.138 * side),
      ),
    ],
    [
      WINDOW,
      prism([0.29, 0.35, 0.478, 0.35, 0.445, 0.46, 0.29, 0.46], 0.386),
      bar(0.503, 0.355, 0.471, 0.462, 0.012, 0.32),
      box(0.01, 0.08, 0.24).move(0.22, 0.41, 0),
    ],
    [
      STEEL,
      box(0.05, 0.055, 0.43, 0.012).move(0.51, 0.155, 0),
      times(4, (i) => box(0.008, 0.008, 0.18).move(0.515, 0.228 + 0.021 * i, 0)),
      both((side) =>
        disc(0.045, 0.17)
          .turn("Y", Math.PI / 2)
          .move(0.105, 0.135, 0.16 * side),
      ),
      post(0.011, 0.3).move(0.205, 0.35, 0.165),
    ],
  ],
};

// The floor rises to a lip at the back, which holds a load without a tailgate.
const bed = {
  name: "bed",
  at: [-0.43, 0.27, 0],
  parts: [
    [
      TEAL_PAINT,
      box(0.62, 0.02, 0.42).move(0.31, 0.01, 0),
      bar(-0.135, 0.035, 0.005, 0.01, 0.02, 0.42),
      box(0.02, 0.27, 0.42).move(0.61, 0.135, 0),
      bar(0.61, 0.262, 0.73, 0.275, 0.016, 0.44),
      both((side) => [
        prism([-0.14, 0.025, 0, 0, 0.62, 0, 0.62, 0.17, -0.04, 0.17], 0.02).move(0, 0, 0.21 * side),
        times(5, (i) => box(0.028, 0.16, 0.018).move(0.03 + 0.143 * i, 0.082, 0.225 * side)),
        box(0.62, 0.022, 0.018).move(0.31, 0.011, 0.226 * side),
      ]),
    ],
    [CREAM_PAINT, both((side) => box(0.68, 0.024, 0.042).move(0.288, 0.172, 0.218 * side))],
    [IRON, both((side) => box(0.58, 0.02, 0.03).move(0.3, -0.008, 0.08 * side)), disc(0.018, 0.26)],
  ],
};

// A rod along +y, a metre long, for the demo to stretch from the chassis to the bed.
const ram = {
  name: "ram",
  at: [0, 0.19, 0],
  parts: [
    [STEEL, post(0.012, 1).move(0, 0.5, 0)],
    [IRON, post(0.02, 0.45).move(0, 0.225, 0)],
  ],
};

export default { name: "truck", children: [body, bed, ram, ...[-0.33, -0.12, 0.345].map(axle)] };
