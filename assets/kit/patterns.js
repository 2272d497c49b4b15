// Textures that tile. `colorAt` gives sRGB from 0 to 255, and one tile covers `metres` of a surface.

import { hash, mix, noise, smoothstep } from "./noise.js";

const shade = (color, factor) => color.map((channel) => channel * factor);
const blend = (a, b, share) => a.map((channel, i) => mix(channel, b[i], share));

/** Grain along u, pale enough to take any stain. */
export const GRAIN = {
  pixels: 256,
  metres: 0.5,
  colorAt(u, v) {
    const rings = (14 * v + 3.5 * noise(u, v, 2, 5, 3)) % 1;
    return shade([255, 250, 242], 0.98 - 0.17 * rings ** 3 - 0.22 * noise(u, v, 3, 48, 3));
  },
};

/** Mottling for stone and leaves. */
export const MOTTLE = {
  pixels: 128,
  metres: 0.35,
  colorAt: (u, v) => shade([255, 255, 255], 1.05 - 0.22 * noise(u, v, 4) - 0.2 * noise(u, v, 32, 32, 2)),
};

/** Glazed mosaic, whose lines show how water bends light. */
export const MOSAIC = {
  pixels: 256,
  metres: 0.4,
  colorAt(u, v) {
    const [x, y] = [8 * u, 8 * v];
    const glaze = blend([240, 232, 216], [206, 184, 152], hash(Math.floor(x), Math.floor(y)) ** 2.5);
    const inset = 0.5 - Math.max(Math.abs((x % 1) - 0.5), Math.abs((y % 1) - 0.5));
    return blend([150, 136, 120], glaze, smoothstep(0.01, 0.06, inset));
  },
};

/** Courses of worn flagstones, dark enough for sand to stand out. */
export const PAVING = {
  pixels: 1024,
  metres: 2,
  colorAt(u, v) {
    const row = Math.floor(7 * v);
    const along = (5 * u + 0.43 * row + 0.2 * hash(row)) % 5;
    const stone = Math.floor(along);
    const [x, y] = [(along % 1) * (2 / 5), ((7 * v) % 1) * (2 / 7)];
    const wear = 0.007 * noise(u, v, 40, 40, 3);
    const [near, far] = [Math.min(2 / 5 - x, 2 / 7 - y) - wear, Math.min(x, y) - wear];
    // Edges that face the sun are painted lighter, which saves a normal map.
    const relief = 1 + 0.13 * smoothstep(0.01, 0.002, near) - 0.16 * smoothstep(0.012, 0.002, far);
    const tint = blend([160, 116, 86], [136, 116, 96], hash(stone, row));
    const mottle = 0.66 + 0.12 * hash(row, stone + 9) + 0.36 * noise(u, v, 10, 10, 5) + 0.18 * noise(u, v, 200, 200, 2);
    return blend([88, 73, 63], shade(tint, relief * mottle), smoothstep(-0.002, 0.002, Math.min(near, far)));
  },
};
