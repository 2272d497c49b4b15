import { Scalar } from "@babylonjs/core";

/** How much of the sky is hidden above a point, from 0 to 1. A cloud is about a unit across. */
export function cloudCover(x: number, z: number): number {
  let density = 0;
  for (let scale = 1; scale <= 16; scale *= 2) density += noise(1.3 * scale * x, 1.3 * scale * z) / (2 * scale);
  return Scalar.SmoothStep(0, 1, (density - 0.5) / 0.22);
}

function noise(x: number, z: number): number {
  const [i, j] = [Math.floor(x), Math.floor(z)];
  const row = (j: number): number => Scalar.SmoothStep(hash(i, j), hash(i + 1, j), x - i);
  return Scalar.SmoothStep(row(j), row(j + 1), z - j);
}

function hash(i: number, j: number): number {
  const wave = 43758.5453 * Math.sin(127.1 * i + 311.7 * j);
  return wave - Math.floor(wave);
}
