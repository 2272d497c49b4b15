// The setting of every demo: a round terrace at y = 0, in hills.

import { BOXWOOD, CYPRESS, FLAGSTONES, LIMESTONE, MEADOW, STUBBLE, TERRACOTTA } from "../kit/finishes.js";
import { hash } from "../kit/noise.js";
import { box, ellipsoid, lathe } from "../kit/shapes.js";
import { times } from "../kit/solid.js";

const RADIUS = 3;

/** Sets things out in a ring, between two distances from the middle. */
const scatter = (count, near, far, make) =>
  times(count, (i) =>
    make(0.7 + 0.6 * hash(i, count))
      .move(0, -0.05, near + (far - near) * hash(count, i))
      .turn("Y", (2 * Math.PI * (i + 0.8 * hash(i, near))) / count),
  );

const pot = lathe([0, 0, 0.08, 0, 0.115, 0.15, 0.13, 0.15, 0.13, 0.185, 0, 0.185], 16);
const cypress = (size) =>
  lathe(
    [0, 0, 0.15, 0.15, 0.2, 0.5, 0.16, 0.95, 0.07, 1.4, 0, 1.6].map((x) => x * size),
    7,
  );

export default {
  name: "garden",
  parts: [
    [STUBBLE, scatter(9, 24, 44, (size) => ellipsoid(9 * size, 0.9 * size ** 2, 20))],
    [FLAGSTONES, lathe([RADIUS, 0, 0, 0], 48)],
    [LIMESTONE, box(0.46, 0.1, 0.14, 0.012).move(0, 0.035, RADIUS).around("Y", 40)],
    [
      TERRACOTTA,
      pot
        .move(0, 0, RADIUS - 0.25)
        .turn("Y", 0.2)
        .around("Y", 9),
    ],
    [
      BOXWOOD,
      ellipsoid(0.15, 0.14)
        .move(0, 0.29, RADIUS - 0.25)
        .turn("Y", 0.2)
        .around("Y", 9),
    ],
    [CYPRESS, scatter(36, 9, 22, cypress), scatter(30, 5, 14, (size) => ellipsoid(0.3 * size, 0.28 * size, 12))],
    [
      MEADOW,
      lathe([80, -0.05, RADIUS, -0.05]),
      scatter(14, 36, 56, (size) => ellipsoid(15 * size, 1.7 * size ** 2, 20)),
    ],
  ],
};
