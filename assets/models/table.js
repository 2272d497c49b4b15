// A table on a stone floor, with its top at y = 0.77. The "jug" and the "sack" stand on it. Each has its origin at the
// lip that it pours from, which is on its side towards +x.

import { OAK, TEAL_PAINT, WALNUT } from "../kit/finishes.js";
import { hash, noise, smoothstep } from "../kit/noise.js";
import { box } from "../kit/shapes.js";
import { both, times } from "../kit/solid.js";
import { surface, vessel } from "../kit/surface.js";

const [FLOOR, TOP] = [0.02, 0.77];

/** Plain, and of a middle tone, so that both a wet patch and sand stand out. */
const SLABS = {
  color: "#9a958c",
  roughness: 0.9,
  pattern: {
    pixels: 512,
    metres: 1.2,
    colorAt(u, v) {
      const inset = 0.5 - Math.max(...[u, v].map((t) => Math.abs(((2 * t) % 1) - 0.5)));
      const tone = 0.8 + 0.07 * hash(Math.floor(2 * u), Math.floor(2 * v)) + 0.2 * noise(u, v, 8, 8, 6);
      return times(3, () => 255 * tone * (0.62 + 0.38 * smoothstep(0.002, 0.008, inset)));
    },
  },
};
const HESSIAN = {
  color: "#b08d5c",
  roughness: 1,
  pattern: {
    pixels: 128,
    metres: 0.1,
    colorAt(u, v) {
      const weave = Math.sin(32 * Math.PI * u) * Math.sin(32 * Math.PI * v);
      return times(3, () => 255 * (0.55 + 0.1 * weave + 0.3 * noise(u, v, 32, 2, 2) + 0.3 * noise(u, v, 2, 32, 2)));
    },
  },
};

const table = {
  name: "table",
  parts: [
    [SLABS, box(3.6, 0.04, 3.6).move(0, FLOOR - 0.02, 0)],
    [OAK, box(1.3, 0.035, 0.7).move(0, TOP - 0.0175, 0)],
    [
      WALNUT,
      both((x) => both((z) => box(0.06, 0.72, 0.06).move(0.56 * x, FLOOR + 0.36, 0.26 * z))),
      both((z) => box(1.1, 0.08, 0.022).move(0, TOP - 0.07, 0.26 * z)),
      both((x) => box(0.022, 0.08, 0.5).move(0.56 * x, TOP - 0.07, 0)),
    ],
  ],
};

/** Up a wall's outside, given as radius, y, radius, y…, and down its inside. */
function hollow(numbers, thickness) {
  const outside = times(numbers.length / 2, (i) => numbers.slice(2 * i, 2 * i + 2));
  const inside = outside.slice(1).map(([radius, y]) => [radius - thickness, Math.max(y, thickness)]);
  return [[0, 0], ...outside, ...inside.reverse(), [0, thickness]];
}

const pitcher = vessel(
  hollow(
    [0.062, 0, 0.07, 0.006, 0.083, 0.04, 0.089, 0.09, 0.085, 0.14, 0.072, 0.19, 0.064, 0.225, 0.065, 0.25, 0.071, 0.27],
    0.006,
  ),
  32,
  (radius, y, angle) => [radius + 0.024 * smoothstep(0.2, 0.28, y) * Math.max(Math.sin(angle), 0) ** 12, y],
);
const handle = surface(8, 14, (u, v) => {
  const [round, bend] = [2 * Math.PI * u, Math.PI * (1.06 * v - 0.5)];
  const out = 0.007 * Math.sin(round);
  const root = 0.086 - 0.015 * v;
  return [-root - (0.062 - out) * Math.cos(bend), 0.16 + (0.072 - out) * Math.sin(bend), 0.012 * Math.cos(round)];
});
const jug = {
  name: "jug",
  at: [-0.36, TOP + 0.27, 0.14],
  parts: [[TEAL_PAINT, [pitcher, handle].map((solid) => solid.move(-0.095, -0.27, 0))]],
};

/** Its neck is gathered in folds. */
const cloth = vessel(
  hollow(
    [
      0.1, 0, 0.122, 0.015, 0.134, 0.06, 0.137, 0.13, 0.134, 0.2, 0.124, 0.26, 0.106, 0.31, 0.094, 0.345, 0.097, 0.37,
      0.108, 0.4,
    ],
    0.012,
  ),
  48,
  (radius, y, angle) => {
    const folds = Math.sin(9 * angle + 2 * Math.sin(2 * angle) + 9 * y) * (0.015 + 0.07 * smoothstep(0.15, 0.36, y));
    const corners = 0.09 * Math.cos(4 * angle + Math.PI) * smoothstep(0.2, 0, y);
    return [radius * (1 + folds + corners), y * (1 + 0.02 * Math.sin(3 * angle + 1.6))];
  },
);
const sack = { name: "sack", at: [0.3, TOP + 0.4, 0.17], parts: [[HESSIAN, cloth.move(-0.108, -0.4, 0)]] };

export default { name: "still life", children: [table, jug, sack] };
