import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { MAX_VENTS, VENT } from "#shaders/modules/gas/vent.wgsl";
import { Table } from "../../gpu/table.js";
import { Bounds } from "../../math/bounds.js";
import { hashNumber, hashNumbers, hashVector } from "../../math/hash.js";
import type { Space } from "../../math/space.js";
import { SHAPE_KINDS } from "../../simulation/boundaries/region.js";

/** In spacings: the depth of the layer in which a vent's gas appears. A narrow vent is widened to `MIN_HALF_WIDTH`. */
const FLOOR_DEPTH = 1;
const JET_DEPTH = 2;
const MIN_HALF_WIDTH = 1;

const axes = new Matrix();
const [across, aim, along] = [new Vector3(), new Vector3(), new Vector3()];
const center = new Vector3();
const halfSize = new Vector3();

/** A jet, which has a radius, or a porous floor. */
export interface VentInput {
  readonly enabled: boolean;
  readonly options: { readonly node: TransformNode; readonly speed: number } & (
    { readonly radius: number } | { readonly width: number; readonly depth: number }
  );
}

/** The jets and floors that are open in a frame. */
export class Vents {
  readonly table = new Table(VENT, MAX_VENTS);
  readonly list: VentInput[] = [];
  /** Changes when any of them does. */
  hash = 0;
  private readonly boxes: Bounds[] = [];
  private readonly blowing: Bounds[] = [];

  constructor(
    private readonly space: Space,
    private readonly inputs: Iterable<VentInput>,
  ) {}

  get isBlowing(): boolean {
    return this.blowing.length > 0;
  }

  /** The boxes of the vents that are blowing, or of all of them if none is. */
  get places(): readonly Bounds[] {
    return this.isBlowing ? this.blowing : this.boxes.slice(0, this.list.length);
  }

  describe(): void {
    this.list.length = this.blowing.length = this.hash = 0;
    for (const vent of this.inputs) if (vent.enabled) this.add(vent);
  }

  private add(vent: VentInput): void {
    const { options } = vent;
    const { spacing } = this.space;
    const world = options.node.computeWorldMatrix(true);
    if (!options.node.isEnabled() || !findAxes(world)) return;
    const isJet = "radius" in options;
    const x = (isJet ? options.radius : options.width / 2) / spacing;
    const z = (isJet ? options.radius : options.depth / 2) / spacing;
    halfSize.set(Math.max(x, MIN_HALF_WIDTH), (isJet ? JET_DEPTH : FLOOR_DEPTH) / 2, Math.max(z, MIN_HALF_WIDTH));
    const rate = ((options.speed / spacing) * x * z) / (2 * halfSize.x * halfSize.y * halfSize.z);

    aim.scaleAndAddToRef(halfSize.y * spacing, world.getTranslationToRef(center));
    const row = this.table.row(this.list.push(vent) - 1);
    row.setVector("center", this.space.toLocal(center));
    row.setMatrix("axes", axes.m).setVector("halfSize", halfSize).set("rate", rate);
    row.set("kind", isJet ? SHAPE_KINDS.cylinder : SHAPE_KINDS.box);

    const box = (this.boxes[this.list.length - 1] ??= new Bounds())
      .clear()
      .addPoint(center, halfSize.length() * spacing);
    if (rate > 0) this.blowing.push(box);
    this.hash = hashNumber(hashVector(hashNumbers(this.hash, world.m), halfSize), rate);
  }
}

/** Finds a node's axes, even if it is mirrored or flat. Returns false if it has shrunk to a line or a point. */
function findAxes(world: Matrix): boolean {
  [across, aim, along].forEach((axis, row) => axis.fromArray(world.m, 4 * row).normalize());
  if (aim.lengthSquared() === 0) Vector3.CrossToRef(along, across, aim).normalize();
  if (across.lengthSquared() === 0) Vector3.CrossToRef(aim, along, across);
  Vector3.CrossToRef(across, aim, along).normalize();
  Vector3.CrossToRef(aim, along, across);
  Matrix.FromXYZAxesToRef(across, aim, along, axes);
  return across.lengthSquared() > 0.5 && Number.isFinite(world.determinant());
}
