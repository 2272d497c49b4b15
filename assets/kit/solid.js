import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";

/** Triangles, counter-clockwise from outside, whose corners are `{ position, normal, uv }`. `uv` is in metres. */
export class Solid {
  constructor(triangles) {
    this.triangles = triangles;
  }

  move(x, y, z) {
    return this.transform(Matrix.Translation(x, y, z));
  }

  /** Turns about "X", "Y" or "Z". */
  turn(axis, radians) {
    return this.transform(Matrix[`Rotation${axis}`](radians));
  }

  /** Copies, evenly spread round an axis. */
  around(axis, count) {
    return times(count, (i) => this.turn(axis, (2 * Math.PI * i) / count));
  }

  transform(matrix) {
    const place = ({ position, normal, uv }) => ({
      position: Vector3.TransformCoordinates(position, matrix),
      normal: Vector3.TransformNormal(normal, matrix),
      uv,
    });
    return new Solid(this.triangles.map((triangle) => triangle.map(place)));
  }
}

export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** Makes a part for the side −1, and one for the side 1. */
export const both = (make) => [make(-1), make(1)];
