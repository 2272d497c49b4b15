// Free-form shapes, shaded smoothly.

import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Solid, times } from "./solid.js";

/**
 * A grid of `rows` by `columns` cells. `pointAt(u, v)`, for both from 0 to 1, gives x, y and z, and then the texture's
 * coordinates in metres. Seen from outside, v runs upwards if u runs to the right.
 */
export function surface(columns, rows, pointAt) {
  const positionAt = (u, v) => Vector3.FromArray(pointAt(u, Math.min(Math.max(v, 0), 1)));
  const vertexAt = (u, v) => {
    // Just inside the ends, where a closed shape comes to a point.
    const inside = Math.min(Math.max(v, 0.01 / rows), 1 - 0.01 / rows);
    const across = positionAt(u + 0.5 / columns, inside).subtract(positionAt(u - 0.5 / columns, inside));
    const up = positionAt(u, v + 0.5 / rows).subtract(positionAt(u, v - 0.5 / rows));
    return { position: positionAt(u, v), normal: across.cross(up).normalize(), uv: pointAt(u, v).slice(3) };
  };
  const grid = times(rows + 1, (row) => times(columns + 1, (column) => vertexAt(column / columns, row / rows)));
  const triangles = times(rows, (row) =>
    times(columns, (i) => [
      [grid[row][i], grid[row][i + 1], grid[row + 1][i + 1]],
      [grid[row][i], grid[row + 1][i + 1], grid[row + 1][i]],
    ]),
  );
  const hasArea = (corners) =>
    corners.every(({ position }, i) => !position.equalsWithEpsilon(corners.at(i - 1).position, 1e-7));
  return new Solid(triangles.flat(2).filter(hasArea));
}

/** Turns a profile of `[radius, y]` about the y axis. `warp(radius, y, angle)` gives each point's own radius and y. */
export function vessel(profile, segments, warp) {
  const lengths = [0];
  for (const [i, [radius, y]] of profile.slice(1).entries())
    lengths.push(lengths[i] + Math.hypot(radius - profile[i][0], y - profile[i][1]));
  const girth = 2 * Math.PI * Math.max(...profile.map(([radius]) => radius));
  return surface(segments, profile.length - 1, (u, v) => {
    const angle = 2 * Math.PI * u;
    const [radius, y] = warp(
      ...[0, 1].map((k) =>
        along(
          profile.map((point) => point[k]),
          v,
        ),
      ),
      angle,
    );
    return [radius * Math.sin(angle), y, radius * Math.cos(angle), girth * u, along(lengths, v)];
  });
}

/** Interpolates in a list, from its first number at 0 to its last at 1. */
export function along(numbers, share) {
  const place = share * (numbers.length - 1);
  const i = Math.min(Math.max(Math.floor(place), 0), numbers.length - 2);
  return numbers[i] + (numbers[i + 1] - numbers[i]) * (place - i);
}
