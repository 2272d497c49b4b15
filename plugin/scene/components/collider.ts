import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { MeshShape } from "../../physics/shapes/shape.js";
import { shapeOfMesh, hasTriangles } from "../../physics/shapes/mesh-shapes.js";
import { rigidInstances, skinnedInstances } from "../../physics/colliders/mesh-instances.js";
import type { ShapeInstance } from "../../physics/colliders/instance.js";
import { isSkinned } from "../../physics/shapes/skin-shapes.js";
import { readBakes, writeBakes } from "../../simulation/bvh/file.js";
import type { Bvh } from "../../simulation/bvh/build.js";
import { checkBytes, checkKeys, checkNode, checkRange, checkTemperature, refuse } from "../input/check.js";
import { BaseComponent, type Component } from "./component.js";
import type { WorldContext } from "./context.js";
import { componentJSON, type SiltJSON } from "../input/json.js";

export interface ColliderOptions {
  /**
   * The coefficient of friction against granular material: sand slides off when the tangent of the slope passes it.
   * By default it is about 0.72 of the tangent of the material's angle of repose.
   */
  friction?: number;
  /** In °C. It heats or cools what touches it, and stays at this itself. By default it passes no heat. */
  temperature?: number;
  /** In W/(m²·K): how well it does that. Default 500, about that of metal under sand or still water. */
  heatTransfer?: number;
  /** What `saveBakeAsync` gave for the same meshes. The collider then needs no baking. */
  bake?: ArrayBuffer | ArrayBufferView;
}

/** Meshes that the material cannot pass through. Each follows its own transform, or its bones. */
export interface Collider
  extends
    Component,
    Pick<ColliderOptions, "friction" | "temperature">,
    Required<Pick<ColliderOptions, "heatTransfer">> {
  /** What it was made from. */
  readonly node: TransformNode;
  /** The material's force on it, in newtons, in world space, over about the last tenth of a second. It never waits. */
  readonly force: Vector3;
  /** The meshes as prepared for collisions, as a file for the `bake` option. It serves any scale and spacing. */
  saveBakeAsync(): Promise<ArrayBuffer>;
}

const HEAT_TRANSFER = 500;

export class ColliderComponent extends BaseComponent implements Collider {
  readonly node: TransformNode;
  readonly isMeasured = true;
  private readonly shapes: MeshShape[] = [];
  private readonly instances: ShapeInstance[];
  private currentFriction?: number;
  private currentTemperature?: number;
  private currentHeatTransfer = HEAT_TRANSFER;

  constructor(
    private readonly context: WorldContext,
    node: TransformNode,
    options: ColliderOptions,
  ) {
    super(context.components);
    this.node = checkNode("addCollider's node", node, context.scene);
    this.friction = checkKeys("addCollider", options, ["friction", "temperature", "heatTransfer", "bake"]).friction;
    this.temperature = options.temperature;
    if (options.heatTransfer !== undefined) this.heatTransfer = options.heatTransfer;
    const saved = options.bake === undefined ? undefined : readBakes(checkBytes("bake", options.bake, "saveBakeAsync"));
    const meshes = [node, ...node.getChildMeshes()].filter(hasTriangles);
    if (meshes.length === 0) refuse("addCollider's node", node, "a mesh with triangles, or have one below it");

    this.instances = meshes.flatMap((mesh) => this.instancesOf(mesh, saved));
    for (const instance of this.instances) context.colliders.instances.add(instance);
    context.bodyColliders.replacements.set(this, new Set([node, ...node.getDescendants()]));
    this.attach(node);
    this.equip();
  }

  get friction(): number | undefined {
    return this.currentFriction;
  }

  set friction(value: number | undefined) {
    this.checkAlive("friction");
    this.currentFriction = value === undefined ? undefined : checkRange("friction", value, 0, 1000);
  }

  get temperature(): number | undefined {
    return this.currentTemperature;
  }

  set temperature(value: number | undefined) {
    this.checkAlive("temperature");
    this.currentTemperature = value === undefined ? undefined : checkTemperature("temperature", value);
    this.equip();
  }

  get heatTransfer(): number {
    return this.currentHeatTransfer;
  }

  set heatTransfer(value: number) {
    this.checkAlive("heatTransfer");
    this.currentHeatTransfer = checkRange("heatTransfer", value, 0, 1e9);
  }

  get force(): Vector3 {
    const force = Vector3.Zero();
    if (this.enabled) this.context.colliders.addForceOn(this.instances, force);
    return force;
  }

  async saveBakeAsync(): Promise<ArrayBuffer> {
    const bakes = new Map<number, Bvh>();
    for (const { baking } of this.shapes) {
      const bake = await baking.result;
      bakes.set(baking.fingerprint, bake);
    }
    return writeBakes(bakes);
  }

  toJSON(): SiltJSON {
    const { node, friction, temperature } = this;
    const heatTransfer =
      temperature === undefined && this.heatTransfer === HEAT_TRANSFER ? undefined : this.heatTransfer;
    return componentJSON("collider", { node, friction, temperature, heatTransfer }, this.enabled);
  }

  override dispose(): void {
    for (const instance of this.instances) this.context.colliders.instances.delete(instance);
    this.context.bodyColliders.replacements.delete(this);
    super.dispose();
  }

  /** Not before it has joined the world, since its options may yet be refused. */
  private equip(): void {
    if (this.context.components.has(this) && this.temperature !== undefined) this.context.modules.need("scalars");
  }

  private instancesOf(mesh: AbstractMesh, saved: ReadonlyMap<number, Bvh> | undefined): ShapeInstance[] {
    if (isSkinned(mesh)) return skinnedInstances(mesh, this);
    const shape = shapeOfMesh(mesh, saved);
    this.shapes.push(shape);
    return rigidInstances(mesh, shape, this, this.context.bodyColliders);
  }
}
