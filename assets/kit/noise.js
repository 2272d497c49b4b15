/** A repeatable number from 0 to 1 for any two integers, so that building the assets again changes no file. */
export function hash(x, y = 0) {
  let bits = Math.imul(x + 101, 0x27d4eb2d) ^ Math.imul(y + 307, 0x165667b1);
  bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}

export const mix = (a, b, share) => a + (b - a) * share;

export function smoothstep(from, to, value) {
  const t = Math.min(Math.max((value - from) / (to - from), 0), 1);
  return t * t * (3 - 2 * t);
}

/** Fractal noise about 0.5 that tiles the unit square. Its coarsest octave has `columns` by `rows` cells. */
export function noise(u, v, columns, rows = columns, octaves = 4) {
  if (octaves === 0) return 0.5;
  const [x, y] = [u * columns, v * rows];
  const [i, j] = [Math.floor(x), Math.floor(y)];
  const corner = (di, dj) => hash((i + di) % columns, (j + dj) % rows);
  const row = (dj) => mix(corner(0, dj), corner(1, dj), smoothstep(i, i + 1, x));
  return mix(mix(row(0), row(1), smoothstep(j, j + 1, y)), noise(u, v, 2 * columns, 2 * rows, octaves - 1), 0.5);
}
