import { Scalar } from "@babylonjs/core";

/** Rises smoothly from 0 to 1 as time goes from `start` to `end`. */
export function ease(time: number, start: number, end: number): number {
  return Scalar.SmoothStep(0, 1, (time - start) / (end - start));
}
