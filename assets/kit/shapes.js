// Closed shapes with rounded edges, which catch the light as sharp ones do not.

import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { hash } from "./noise.js";
import { Solid, times } from "./solid.js";

const BEVEL = 0.005;
/** The cosine of the sharpest bend in a profile that is shaded as a curve. */
const SMOOTH = 0.6;

/** Draws out a convex outline, given as x, y, x, y… counter-clockwise, to a depth along z. */
export function prism(outline, depth, bevel = Math.min(BEVEL, depth / 3)) {
  const points = pairsOf(outline);
  const normals = points.map((point, i) => normalOf(point, points[(i + 1) % points.length]));
  const corners = points.flatMap((point, i) => {
    const sides = [normals.at(i - 1), normals[i]];
    const inner = point.subtract(sides[0].add(sides[1]).scale(bevel / (1 + sides[0].dot(sides[1]))));
    return sides.map((side) => ({ inner, side, outer: inner.add(side.scale(bevel)) }));
  });
  const face = (sign) => corners.map(({ inner }) => vertex(inner.x, inner.y, (sign * depth) / 2, 0, 0, sign));
  const edge = (sign) =>
    corners.map(({ outer, side }) => vertex(outer.x, outer.y, sign * (depth / 2 - bevel), side.x, side.y, 0));
  return solidOf([...fan(face(1)), ...fan(face(-1).reverse()), ...skin([face(-1), edge(-1), edge(1), face(1)])]);
}

export function box(width, height, depth, bevel = Math.min(BEVEL, width / 3, height / 3, depth / 3)) {
  const [x, y] = [width / 2, height / 2];
  return prism([-x, -y, x, -y, x, y, -x, y], depth, bevel);
}

/** A bar from one point in x and y to another. */
export function bar(x0, y0, x1, y1, thickness, depth) {
  return box(Math.hypot(x1 - x0, y1 - y0) + thickness / 2, thickness, depth)
    .turn("Z", Math.atan2(y1 - y0, x1 - x0))
    .move((x0 + x1) / 2, (y0 + y1) / 2, 0);
}

/** Turns a profile, given as radius, y, radius, y… counter-clockwise, about the y axis. */
export function lathe(profile, segments = 24) {
  const points = pairsOf(profile);
  const normals = points.slice(1).map((point, i) => normalOf(points[i], point));
  const ring = (point, own, next = own) => {
    const normal = own.dot(next) > SMOOTH ? own.add(next).normalize() : own;
    return times(segments, (i) => {
      const [sin, cos] = [Math.sin, Math.cos].map((wave) => wave((2 * Math.PI * i) / segments));
      return vertex(point.x * sin, point.y, point.x * cos, normal.x * sin, normal.y, normal.x * cos);
    });
  };
  return solidOf(
    normals.flatMap((normal, i) =>
      skin([ring(points[i], normal, normals[i - 1]), ring(points[i + 1], normal, normals[i + 1])]),
    ),
  );
}

/** A cylinder along y. */
export function post(radius, height, segments = 16) {
  const bevel = Math.min(BEVEL, radius / 4, height / 4);
  const [r, y] = [radius - bevel, height / 2];
  // The inner circles keep the ends' shading flat.
  const top = [radius, y - bevel, r, y, r - bevel, y, 0, y];
  return lathe([0, -y, r - bevel, -y, r, -y, radius, bevel - y, ...top], segments);
}

/** A cylinder along z. */
export const disc = (radius, depth, segments) => post(radius, depth, segments).turn("X", Math.PI / 2);

/** A flat ring round z. */
export function hoop(inner, outer, depth, segments = 32) {
  const y = depth / 2;
  return lathe([inner, -y, outer, -y, outer, y, inner, y, inner, -y], segments).turn("X", Math.PI / 2);
}

export function ellipsoid(radius, halfHeight, segments = 16) {
  const rows = segments / 2;
  const angles = times(rows + 1, (i) => (Math.PI * i) / rows);
  return lathe(
    angles.flatMap((angle) => [radius * Math.sin(angle), -halfHeight * Math.cos(angle)]),
    segments,
  );
}

const pairsOf = (numbers) => times(numbers.length / 2, (i) => Vector2.FromArray(numbers, 2 * i));
const normalOf = (from, to) => new Vector2(to.y - from.y, from.x - to.x).normalize();
const vertex = (x, y, z, ...normal) => ({ position: new Vector3(x, y, z), normal: new Vector3(...normal) });
const fan = (ring) => ring.slice(2).map((corner, i) => [ring[0], ring[i + 1], corner]);
const areaOf = ([a, b, c]) => b.position.subtract(a.position).cross(c.position.subtract(a.position));

/** Joins each ring of vertices to the next. */
function skin(rings) {
  return rings.slice(1).flatMap((upper, row) =>
    upper.flatMap((_, i) => {
      const [lower, j] = [rings[row], (i + 1) % upper.length];
      return [
        [lower[i], lower[j], upper[j]],
        [lower[i], upper[j], upper[i]],
      ];
    }),
  );
}

/** Drops triangles with no area, and projects a texture on the rest with u along the shape's length. */
function solidOf(triangles) {
  const extent = (axis) => Math.max(...triangles.flat().map(({ position }) => Math.abs(position[axis])));
  const [x, y, z] = ["x", "y", "z"].map(extent);
  const axes = Object.entries({ x, y, z }).sort((a, b) => b[1] - a[1]);
  const shift = hash(Math.round(1e4 * x), Math.round(1e4 * (y + z)));
  const project = (triangle) => {
    const area = areaOf(triangle);
    const facing = ["x", "y", "z"].reduce((a, b) => (Math.abs(area[b]) > Math.abs(area[a]) + 1e-12 ? b : a));
    const [[u], [v]] = axes.filter(([axis]) => axis !== facing);
    return triangle.map((corner) => ({ ...corner, uv: [corner.position[u], corner.position[v] + shift] }));
  };
  return new Solid(triangles.filter((triangle) => areaOf(triangle).length() > 1e-12).map(project));
}
