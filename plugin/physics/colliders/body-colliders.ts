import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Node } from "@babylonjs/core/node.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import type { PhysicsEngine } from "@babylonjs/core/Physics/v2/physicsEngine.js";
import { instancesOf } from "../../internals/havok.js";
import { materialOf } from "../../internals/proximity.js";
import type { Mover } from "../bodies/mover.js";
import type { Pose } from "../bodies/pose.js";
import { collisionShapesOf, type HavokShape } from "../shapes/havok-shapes.js";
import type { Colliders } from "./colliders.js";
import { Filter } from "./filter.js";
import { ShapeInstance, type InstanceOwner } from "./instance.js";

const UNIT_SCALE = Vector3.One();

interface Entry {
  readonly shapes: readonly HavokShape[];
  readonly thinInstanceCount: number;
  readonly instances: ShapeInstance[];
  lastSeen: number;
}

/** Keeps a collider for every body of the physics engine, as bodies come, go and change shape. */
export class BodyColliders {
  /** For each collider that the app has added, the nodes whose bodies it stands in for. */
  readonly replacements = new Map<InstanceOwner, Set<Node>>();
  readonly filter = new Filter();
  private readonly entries = new Map<PhysicsBody, Entry>();
  private sweep = 0;

  constructor(private readonly colliders: Colliders) {}

  /** Brings the colliders up to date with the engine's bodies, apart from those that are replaced. */
  update(engine: PhysicsEngine | undefined): void {
    this.sweep++;
    let seen = 0;
    for (const body of engine?.getBodies() ?? []) {
      if (!engine || body.isDisposed || !body.shape || this.isReplaced(body)) continue;
      const shapes = collisionShapesOf(engine, body.shape);
      let entry = this.entries.get(body);
      if (entry?.shapes !== shapes || entry.thinInstanceCount !== body.numInstances) entry = this.replace(body, shapes);
      entry.lastSeen = this.sweep;
      seen++;
    }
    if (seen === this.entries.size) return;
    for (const [body, entry] of this.entries) if (entry.lastSeen !== this.sweep) this.remove(body);
  }

  private isReplaced({ transformNode }: PhysicsBody): boolean {
    if (this.replacements.size === 0) return false;
    for (const nodes of this.replacements.values()) if (nodes.has(transformNode)) return true;
    return false;
  }

  private replace(body: PhysicsBody, shapes: readonly HavokShape[]): Entry {
    this.remove(body);
    const instances = instancesOf(body).flatMap((index) =>
      shapes.map(
        ({ shape, matrix, physicsShapes }) =>
          new ShapeInstance(
            shape,
            this.ownerOf(physicsShapes, this.colliders.movers.of({ body, index })),
            onBody(matrix),
            this.colliders.movers.of({ body, index }),
          ),
      ),
    );
    for (const instance of instances) this.colliders.instances.add(instance);
    const entry = { shapes, thinInstanceCount: body.numInstances, instances, lastSeen: 0 };
    this.entries.set(body, entry);
    return entry;
  }

  /** An owner that checks the filter on every use, since a shape's trigger flag and masks can change at any time. */
  private ownerOf(physicsShapes: HavokShape["physicsShapes"], mover: Mover): InstanceOwner {
    const admits = this.filter.admits.bind(this.filter);
    return {
      get enabled() {
        return physicsShapes.every(admits);
      },
      // A tyre grips and digs. A floor's friction is usually set with other things in mind.
      get leastFriction() {
        return mover.isDynamic ? Math.max(materialOf(physicsShapes[0]).friction, 0) : 0;
      },
    };
  }

  private remove(body: PhysicsBody): void {
    for (const instance of this.entries.get(body)?.instances ?? []) this.colliders.instances.delete(instance);
    this.entries.delete(body);
  }
}

/** A physics shape is in its body's frame, which has no scale. */
function onBody(local: Matrix): (pose: Pose, result: Matrix) => Matrix {
  return ({ rotation, position }, result) =>
    local.multiplyToRef(Matrix.ComposeToRef(UNIT_SCALE, rotation, position, result), result);
}
