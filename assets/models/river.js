// A valley with a river that flows towards +x. The "channel" is its bed and rocks. The closed meshes "water" and "bar"
// are the shapes of the water and of a sandbar, and each "spring" is a place above the cascade at its head.

import { BOXWOOD, CYPRESS, OAK, PINE, WALNUT } from "../kit/finishes.js";
import { hash, mix, noise, smoothstep } from "../kit/noise.js";
import { MOTTLE } from "../kit/patterns.js";
import { bar, box, ellipsoid, lathe, post } from "../kit/shapes.js";
import { both, times } from "../kit/solid.js";
import { along, surface, vessel } from "../kit/surface.js";

const [HEAD, CASCADE, MOUTH] = [-1.85, -1.35, 1.85];
const SLOPE = 0.05;
const DEPTH = 0.125;

const GRASS = {
  color: "#ffffff",
  roughness: 1,
  pattern: {
    pixels: 256,
    metres: 1.1,
    colorAt(u, v) {
      const [patch, blade] = [smoothstep(0.35, 0.65, noise(u, v, 3)), 0.6 + 0.8 * noise(u, v, 96, 96, 2)];
      return [mix(92, 122, patch), mix(124, 142, patch), mix(50, 58, patch)].map((channel) => channel * blade);
    },
  },
};
/** A pebble about each point of a jittered grid. */
const SHINGLE = {
  color: "#a39678",
  roughness: 0.8,
  pattern: {
    pixels: 256,
    metres: 0.5,
    colorAt(u, v) {
      const [x, y] = [16 * u, 16 * v];
      const [nearest, next] = times(9, (k) => {
        const [i, j] = [Math.floor(x) + (k % 3) - 1, Math.floor(y) + Math.floor(k / 3) - 1];
        const seed = (i & 15) + 16 * (j & 15);
        return { seed, distance: Math.hypot(i + hash(seed, 1) - x, j + hash(seed, 2) - y) };
      }).sort((a, b) => a.distance - b.distance);
      const tone = mix(0.62, 0.7 + 0.3 * hash(nearest.seed), smoothstep(0, 0.25, next.distance - nearest.distance));
      return times(3, () => 255 * tone);
    },
  },
};
const GRANITE = { color: "#8f8c86", roughness: 0.75, pattern: MOTTLE };

/** The z of the middle of the river. */
const courseAt = (x) => 0.36 * Math.sin(2.1 * x) * smoothstep(-1.7, -0.7, x);
/** A river that runs askew is wider along z than it is across. */
const skewAt = (x) => Math.hypot(1, (courseAt(x + 0.01) - courseAt(x - 0.01)) / 0.02);
/** The z of a place that is some way across from the middle. */
const zAt = (x, across) => courseAt(x) + across * skewAt(x);
const gradeAt = (x) => 0.125 - SLOPE * x;
const riseAt = (x) => 0.13 * smoothstep(CASCADE + 0.12, CASCADE - 0.08, x);
const wobble = (x, z, cells) => noise((x + 8) / 16, (z + 8) / 16, cells, cells, 2) - 0.5;

/** The bed is closed at both ends, and a sill near the mouth holds the water's level. */
function bedAt(x, across) {
  const ends = Math.max(smoothstep(HEAD + 0.12, HEAD, x), smoothstep(MOUTH - 0.12, MOUTH, x));
  const sill = 0.02 * smoothstep(1.3, 1.5, x);
  const banks = 0.19 * Math.max(smoothstep(0.12, 0.44, Math.abs(across)), ends);
  return gradeAt(x) + riseAt(x) + Math.max(banks, sill);
}

/** The turf dips under the bed, and where the two cross is the edge of the bank. */
function turfAt(x, across) {
  const z = zAt(x, across);
  const away = Math.max(Math.abs(across), 0.36 + HEAD + 0.06 - x, 0.36 + x - MOUTH + 0.06);
  const bank = 0.32 * smoothstep(0.2, 0.39, away + 0.07 * wobble(x, z, 96)) - 0.11;
  const hills = smoothstep(0.45, 1.3, away) * (0.1 + 0.25 * wobble(x, z, 14));
  const height = gradeAt(x) + riseAt(x) + bank + hills;
  return mix(height, -0.07, smoothstep(3.1, 4.6, Math.hypot(x, z)));
}

/** A height field, on lines at some places along the river and some across it. */
const land = (xs, acrosses, heightAt) =>
  surface(xs.length - 1, acrosses.length - 1, (u, v) => {
    const [x, across] = [along(xs, u), -along(acrosses, v)];
    return [x, heightAt(x, across), zAt(x, across), x, zAt(x, across)];
  });
const mirrored = (numbers) => [...numbers.map((number) => -number).reverse(), 0, ...numbers];
const reach = times(51, (i) => mix(HEAD, MOUTH, i / 50));
const bed = land(reach, mirrored([0.12, 0.19, 0.25, 0.31, 0.37, 0.46]), bedAt);
const turf = land(
  [-4.7, -4, -3.5, -3, -2.5, -2.2, -2, ...reach, 2, 2.2, 2.5, 3, 3.5, 4, 4.7],
  mirrored([0.24, 0.3, 0.35, 0.41, 0.6, 0.9, 1.3, 1.8, 2.4, 3, 3.6, 4.7]),
  turfAt,
);

/** A closed length of the channel, whose section is a list of `[across, y]` at each x. */
function filling(from, to, sectionAt) {
  const [rows, columns] = [Math.round((to - from) / 0.15), sectionAt(from).length];
  return surface(columns, rows + 2, (u, v) => {
    const row = Math.round(v * (rows + 2));
    const x = mix(from, to, Math.min(Math.max((row - 1) / rows, 0), 1));
    const isEnd = row === 0 || row === rows + 2;
    const [across, y] = sectionAt(x).at(isEnd ? 0 : Math.floor(u * columns + 0.01) % columns);
    return [x, y, zAt(x, across)];
  });
}
const water = filling(CASCADE + 0.12, 1.5, (x) => [
  ...[-0.313, -0.25, -0.19, -0.12, 0.12, 0.19, 0.25, 0.313].map((across) => [across, bedAt(x, across)]),
  [0, gradeAt(x) + DEPTH],
]);
/** On the inside of a bend, where the current is slack. */
const sandbar = filling(0.4, 1.1, (x) => {
  const swell = 0.3 + 0.7 * Math.sin((Math.PI * (x - 0.4)) / 0.7);
  const foot = [-0.36, -0.28, -0.19, 0.22 * swell - 0.28].map((across) => [across, bedAt(x, across)]);
  return [...foot, [0.08 * swell - 0.3, gradeAt(x) + DEPTH + 0.02 * swell]];
});

function boulder(radius, halfHeight, seed) {
  const profile = times(7, (i) => [
    radius * Math.sin((Math.PI * i) / 6) ** 0.75,
    -halfHeight * Math.cos((Math.PI * i) / 6),
  ]);
  profile[6][0] = 0;
  return vessel(profile, 10, (r, y, angle) => {
    const lumps = 0.14 * Math.sin(2 * angle + seed) + 0.1 * Math.sin(3 * angle + 2 * seed + (2.5 * y) / halfHeight);
    return [r * (1 + lumps), y + 0.14 * r * Math.sin(angle + 3 * seed)];
  });
}
/** Each is x, across, radius, half its height, and the height of its middle over the bed. */
const rocks = (list) =>
  list.map(([x, across, radius, halfHeight, lift], i) =>
    boulder(radius, halfHeight, 7 * x + i).move(x, bedAt(x, across) + lift, zAt(x, across)),
  );
const inStream = rocks([
  [-0.52, 0.09, 0.065, 0.1, 0.07],
  [-0.12, -0.1, 0.06, 0.1, 0.07],
  [0.3, 0.07, 0.07, 0.1, 0.07],
  [1.15, 0.06, 0.07, 0.09, 0.06],
  ...both((side) => [CASCADE - 0.03, 0.3 * side, 0.13, 0.13, 0.01]),
]);
/** These hide the springs and the drain, and line the banks. */
const ashore = rocks([
  ...[-0.2, 0, 0.2].map((across) => [-1.68, across, 0.19, 0.11, 0.22 - 0.3 * Math.abs(across)]),
  ...both((side) => [-1.6, 0.38 * side, 0.16, 0.14, 0]),
  [-1.9, 0.05, 0.24, 0.2, 0.05],
  ...[-0.25, 0, 0.25].map((across) => [1.72, across, 0.18, 0.13, 0.1 - 0.3 * Math.abs(across)]),
  ...times(14, (i) => {
    const size = 0.03 + 0.04 * hash(i, 3);
    return [mix(-1.1, 1.4, hash(i, 8)), (i % 2 ? 1 : -1) * (0.33 + 0.05 * hash(i, 5)), size, 0.7 * size, 0.01];
  }),
]);

const plant = (solid, x, across) => solid.move(x, turfAt(x, across), zAt(x, across));
const TREES = [
  [-1.2, -0.85, 1],
  [-0.3, -1, 0.8],
  [0.9, -0.9, 1.1],
  [-1.75, 0.8, 0.9],
  [-2.3, -0.5, 1.2],
  [0.2, -1.6, 1.1],
];
const fir = (size) =>
  times(3, (i) =>
    lathe(
      [0, 0, 0.17 - 0.04 * i, 0, 0, 0.26].map((length) => size * length),
      9,
    ).move(0, size * (0.09 + 0.12 * i), 0),
  );
const shrubs = times(9, (i) =>
  plant(
    ellipsoid(0.07 + 0.04 * hash(i), 0.07, 8),
    mix(-1.4, 1.5, hash(i, 21)),
    (i % 2 ? 1 : -1) * (0.55 + 0.3 * hash(i, 4)),
  ),
);

const BRIDGE = -0.75;
const archAt = (z) => gradeAt(BRIDGE) + 0.275 - 0.3 * z * z;
const ontoRiver = (solid) => solid.turn("Y", Math.PI / 2).move(BRIDGE, 0, courseAt(BRIDGE));
const planks = times(15, (i) => 0.066 * (i - 7)).map((z) =>
  ontoRiver(
    box(0.06, 0.012, 0.2, 0.002)
      .turn("Z", -0.6 * z)
      .move(z, archAt(z), 0),
  ),
);
const rails = both((side) =>
  times(5, (i) => 0.22 * (i - 2)).map((z) =>
    [
      box(0.014, 0.12, 0.014).move(z, archAt(z) + 0.05, 0),
      ...(z < 0.4 ? [bar(z, archAt(z) + 0.1, z + 0.22, archAt(z + 0.22) + 0.1, 0.012, 0.012)] : []),
    ].map((solid) => ontoRiver(solid.move(0, 0, 0.09 * side))),
  ),
);

export default {
  name: "river",
  parts: [
    [GRASS, turf],
    [GRANITE, ashore],
    [BOXWOOD, shrubs],
    [CYPRESS, TREES.map(([x, across, size]) => fir(size).map((tier) => plant(tier, x, across)))],
    [WALNUT, TREES.map(([x, across, size]) => plant(post(0.02 * size, 0.24 * size, 6), x, across))],
    [PINE, planks],
    [OAK, rails],
  ],
  children: [
    {
      name: "channel",
      parts: [
        [SHINGLE, bed],
        [GRANITE, inStream],
      ],
    },
    { name: "water", parts: [[CYPRESS, water]] },
    { name: "bar", parts: [[CYPRESS, sandbar]] },
    ...[-0.11, 0, 0.11].map((across) => ({ name: "spring", at: [-1.58, bedAt(-1.58, 0) + 0.105, across] })),
  ],
};
