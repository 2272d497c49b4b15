// Asks Havok what lies near a body. Babylon's own query gives only the nearest point of all.

import type { Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import type { PhysicsShape } from "@babylonjs/core/Physics/v2/physicsShape.js";
import { dataOf, pluginOfBody, type BodyRef, type Handle, type Havok, type Triple } from "./havok.js";

const MAX_HITS = 32;

/** The rules by which two materials combine, in the order of `PhysicsMaterialCombineMode`. The later one wins. */
const RULES: ((a: number, b: number) => number)[] = [
  (a, b) => Math.sqrt(a * b),
  Math.min,
  Math.max,
  (a, b) => (a + b) / 2,
  (a, b) => a * b,
];

type Material = Record<"friction" | "restitution" | "frictionCombine" | "restitutionCombine", number>;

/** The nearest points of one convex piece of a body and one of another. */
export interface NearPoint {
  readonly other: BodyRef;
  /** In the body's own frame. */
  readonly ownPoint: Triple;
  /** These two are on the other body, in world space. */
  readonly point: Triple;
  readonly normal: Triple;
  readonly friction: number;
  readonly restitution: number;
}

const collectors = new WeakMap<Havok, Handle>();

/** What would be within `reach` of a body if it had this pose. */
export function nearPointsOf(
  body: PhysicsBody,
  instance: number | undefined,
  { position, rotation }: { position: Vector3; rotation: Quaternion },
  reach: number,
): NearPoint[] {
  const plugin = pluginOfBody(body);
  const havok = plugin._hknp;
  const { hpBodyId, worldRegion } = dataOf(body, instance);
  const shape = body.shape?._pluginData as Handle | undefined;
  if (!shape) return [];
  const collector = collectors.get(havok) ?? havok.HP_QueryCollector_Create(MAX_HITS)[1];
  collectors.set(havok, collector);
  const origin = worldRegion.floatingOrigin;
  const place = position.subtract(origin).asArray();
  const { world } = worldRegion;
  havok.HP_World_ShapeProximityWithCollector(world, collector, [
    shape,
    place,
    rotation.asArray(),
    reach,
    false,
    hpBodyId,
  ]);

  const points: NearPoint[] = [];
  for (let hit = havok.HP_QueryCollector_GetNumHits(collector)[1] - 1; hit >= 0; hit--) {
    const [, [, ownShape, , ownPoint], [otherId, otherShape, , [x, y, z], normal]] =
      havok.HP_QueryCollector_GetShapeProximityResult(collector, hit)[1];
    const other = plugin._bodies.get(otherId[0]);
    if (!other) continue;
    // A hit names its shape only if that is a container's child.
    const a = materialOf(plugin._shapes.get(ownShape[0]) ?? body.shape);
    const b = materialOf(plugin._shapes.get(otherShape[0]) ?? other.body.shape);
    points.push({
      other,
      ownPoint,
      point: [x + origin.x, y + origin.y, z + origin.z],
      normal,
      friction: RULES[Math.max(a.frictionCombine, b.frictionCombine)](a.friction, b.friction),
      restitution: RULES[Math.max(a.restitutionCombine, b.restitutionCombine)](a.restitution, b.restitution),
    });
  }
  return points;
}

/** Havok's getter gives nonsense for a shape that was never given a material. */
export function materialOf(shape: PhysicsShape | null): Material {
  const given = (shape as { _material?: Partial<Material> } | null)?._material ?? {};
  const { friction = 0.5, restitution = 0, frictionCombine = 1, restitutionCombine = 2 } = given;
  return { friction, restitution, frictionCombine, restitutionCombine };
}
