import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { InstanceOwner, ShapeInstance } from "../../physics/colliders/instance.js";
import { MeshCollider } from "../../physics/colliders/mesh-collider.js";
import { hasTriangles } from "../../physics/shapes/mesh-shapes.js";
import type { Bvh } from "../../simulation/bvh/build.js";
import { readBakes, writeBakes } from "../../simulation/bvh/file.js";
import { checkBytes, checkNode, checkTemperature, checkVector, refuse } from "../input/check.js";
import { ALL_SET, BaseComponent, live, type Component, type IsSet, type Live } from "./component.js";
import type { WorldContext } from "./context.js";
import { inRange, optional, type Kind } from "./kind.js";

export interface ColliderOptions {
  /**
   * The coefficient of friction against granular material: sand slides off when the tangent of the slope passes it.
   * By default it is about 0.72 of the tangent of the material's angle of repose.
   */
  friction?: number;
  /**
   * In m/s, in the node's own axes. The surface carries material along as a belt does, and stays where it is. It can be
   * edited in place. Default zero.
   */
  surfaceVelocity?: Vector3;
  /** In °C. It heats or cools what touches it, and stays at this itself. By default it passes no heat. */
  temperature?: number;
  /** In W/(m²·K): how well it does that. Default 500, about that of metal under sand or still water. */
  heatTransfer?: number;
  /** What `saveBakeAsync` gave for the same meshes. The collider then needs no baking. */
  bake?: ArrayBuffer | ArrayBufferView;
}

/** Meshes that the material cannot pass through. Each follows its own transform, its morph targets and its bones. */
export interface Collider
  extends
    Component,
    Pick<ColliderOptions, "friction" | "temperature">,
    Required<Pick<ColliderOptions, "surfaceVelocity" | "heatTransfer">> {
  /** What it was made from. */
  readonly node: TransformNode;
  /** The material's force on it, in newtons, in world space, over about the last tenth of a second. It never waits. */
  readonly force: Vector3;
  /** Takes the meshes' vertices as they are now. Call it after changing them. Morph targets and bones need no call. */
  refresh(): void;
  /** The meshes as prepared for collisions, as a file for the `bake` option. It serves any scale and spacing. */
  saveBakeAsync(): Promise<ArrayBuffer>;
}

interface Options {
  friction: number | undefined;
  surfaceVelocity: Vector3;
  temperature: number | undefined;
  heatTransfer: number;
  /** The file's BVHs, by the fingerprints of their triangles. */
  bake: ReadonlyMap<number, Bvh> | undefined;
}

const HEAT_TRANSFER = 500;

/** The app's own vector is kept, so that its edits take effect. */
function checkLiveVector(name: string, value: unknown = Vector3.Zero()): Vector3 {
  const copy = checkVector(name, value);
  return value instanceof Vector3 ? value : copy;
}

export const COLLIDER: Kind<Options, Live<ColliderComponent>> = {
  type: "collider",
  call: "addCollider",
  subject: "node",
  options: () => ({
    friction: optional(inRange(0, 1000)),
    surfaceVelocity: { check: checkLiveVector },
    temperature: optional(checkTemperature),
    heatTransfer: { check: inRange(0, 1e9), default: HEAT_TRANSFER },
    bake: { ...optional((name, value) => readBakes(checkBytes(name, value, "saveBakeAsync"))), isForCallOnly: true },
  }),
  create: (context, options, node) =>
    live(new ColliderComponent(context, checkNode("addCollider's node", node, context.scene), options)),
};

export class ColliderComponent extends BaseComponent<Options> {
  readonly isMeasured = true;
  private readonly meshes: MeshCollider[];
  private readonly instances: ShapeInstance[];

  constructor(
    context: WorldContext,
    readonly node: TransformNode,
    options: unknown,
  ) {
    super(context, COLLIDER, options);
    const meshes = [node, ...node.getChildMeshes()].filter(hasTriangles);
    if (meshes.length === 0) refuse("addCollider's node", node, "a mesh with triangles, or have one below it");

    // The shape instances read the friction and the thermal options from this component's live properties.
    const owner: InstanceOwner = live<ColliderComponent>(this);
    const { spacing } = context.simulation.space;
    this.meshes = meshes.map((mesh) => new MeshCollider(mesh, owner, context.colliders, spacing, this.options.bake));
    this.instances = this.meshes.flatMap(({ instances }) => instances);
    for (const instance of this.instances) context.colliders.instances.add(instance);
    context.bodyColliders.replacements.set(this, new Set([node, ...node.getDescendants()]));
    this.attach(node);
    this.configure(this.options, ALL_SET);
  }

  get force(): Vector3 {
    const force = Vector3.Zero();
    if (this.enabled) this.context.colliders.slots.addForceOn(this.instances, force);
    return force;
  }

  refresh(): void {
    this.checkAlive("refresh");
    for (const mesh of this.meshes) mesh.refresh();
  }

  override update(): void {
    if (this.enabled) for (const mesh of this.meshes) mesh.update();
  }

  async saveBakeAsync(): Promise<ArrayBuffer> {
    const bvhs = new Map<number, Bvh>();
    for (const { baking } of this.meshes.flatMap(({ restShape }) => restShape ?? [])) {
      const bvh = await baking.result;
      bvhs.set(baking.fingerprint, bvh);
    }
    return writeBakes(bvhs);
  }

  override dispose(): void {
    for (const instance of this.instances) this.context.colliders.instances.delete(instance);
    this.context.bodyColliders.replacements.delete(this);
    super.dispose();
  }

  protected override configure({ temperature }: Options, isSet: IsSet<Options>): void {
    if (isSet("temperature") && temperature !== undefined) this.context.modules.need("scalars");
  }

  protected override storedOptions(): object {
    const { temperature, surfaceVelocity } = this.options;
    const stored = super.storedOptions({ omitsDefaults: temperature === undefined });
    return { node: this.node, ...stored, surfaceVelocity: surfaceVelocity.length() > 0 ? surfaceVelocity : undefined };
  }
}
