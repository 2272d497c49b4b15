import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Table } from "../../gpu/table.js";
import { Pose } from "../../physics/pose.js";
import type { BaseComponent } from "../../scene/component.js";
import { VentComponent } from "../../scene/vents.js";
import { Bounds } from "../../simulation/bounds.js";
import { PART_KINDS } from "../../simulation/layouts.js";
import { marked, markedByAll, markedByVector } from "../../simulation/mark.js";
import type { Space } from "../../simulation/space.js";
import { MAX_VENTS, VENT } from "./layouts.js";

/** In spacings: the depth of the layer in which a vent's gas appears. A narrower vent is widened to the last. */
const FLOOR_DEPTH = 1;
const JET_DEPTH = 2;
const MIN_HALF_WIDTH = 1;

const pose = new Pose();
const axes = new Matrix();
const center = new Vector3();
const halfSize = new Vector3();

/** The jets and floors that are open in a frame. */
export class Vents {
  readonly table = new Table(VENT, MAX_VENTS);
  readonly list: BaseComponent[] = [];
  readonly bounds = new Bounds();
  /** Changes when any of them does. */
  mark = 0;
  isBlowing = false;

  constructor(private readonly space: Space) {}

  describe(components: Iterable<BaseComponent>): void {
    this.list.length = this.mark = 0;
    this.isBlowing = false;
    this.bounds.clear();
    for (const component of components)
      if (component instanceof VentComponent && component.enabled) this.add(component as VentComponent);
  }

  private add(vent: VentComponent): void {
    const { options } = vent;
    const { spacing } = this.space;
    const world = options.node.computeWorldMatrix(true);
    if (!options.node.isEnabled() || !Number.isFinite(world.determinant())) return;
    const isJet = "radius" in options;
    const x = (isJet ? options.radius : options.width / 2) / spacing;
    const z = (isJet ? options.radius : options.depth / 2) / spacing;
    halfSize.set(Math.max(x, MIN_HALF_WIDTH), (isJet ? JET_DEPTH : FLOOR_DEPTH) / 2, Math.max(z, MIN_HALF_WIDTH));
    const rate = ((options.speed / spacing) * x * z) / (2 * halfSize.x * halfSize.y * halfSize.z);

    pose.setFromMatrix(world).rotation.toRotationMatrix(axes);
    // A mirrored node's rotation may have its Y turned over.
    Vector3.TransformNormalFromFloatsToRef(0, 1, 0, world, center);
    center
      .normalize()
      .scaleInPlace(halfSize.y * spacing)
      .addInPlace(pose.position);
    const row = this.table.row(this.list.push(vent) - 1);
    this.space.setPoint(row, "center", center);
    row.setMatrix("axes", axes.m).setVector("halfSize", halfSize).set("rate", rate);
    row.set("kind", isJet ? PART_KINDS.cylinder : PART_KINDS.box);

    this.bounds.addPoint(center, halfSize.length() * spacing);
    this.mark = marked(markedByVector(markedByAll(this.mark, world.m), halfSize), rate);
    this.isBlowing ||= rate > 0;
  }
}
