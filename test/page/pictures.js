// Measures pictures, as grids of the values that are drawn at places in the scene.

import { mean, rms } from "../support/statistics.js";

export const brightnessOf = ([r, g, b]) => (r + g + b) / 3;

/** Rows of `sample(u, v)`, for u and v from −half to half. */
export function gridOf(half, step, sample) {
  const places = Array.from({ length: Math.round((2 * half) / step) + 1 }, (_, i) => i * step - half);
  return places.map((v) => places.map((u) => sample(u, v)));
}

/** The sizes of the connected regions of true cells in a grid, largest first. */
export function regionsOf(grid) {
  const left = grid.map((row) => [...row]);
  const sizes = [];
  grid.forEach((row, v) =>
    row.forEach((_, u) => {
      let size = 0;
      for (const stack = [[u, v]]; stack.length > 0;) {
        const [x, y] = stack.pop();
        if (!left[y]?.[x]) continue;
        left[y][x] = false;
        size++;
        stack.push([x - 1, y], [x + 1, y], [x, y - 1], [x, y + 1]);
      }
      if (size > 0) sizes.push(size);
    }),
  );
  return sizes.sort((a, b) => b - a);
}

/** The standard deviation of some values, over their mean. */
export function contrastOf(values) {
  const middle = mean(values);
  return rms(values.map((value) => value / middle - 1));
}

export function correlationOf(first, second) {
  const [a, b] = [first, second].map((values) => values.map((value) => value - mean(values)));
  return mean(a.map((value, i) => value * b[i])) / (rms(a) * rms(b));
}
