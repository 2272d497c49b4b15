import type { INSTANCE } from "#shaders/simulation/collision/instance.wgsl";
import { SLABS } from "#shaders/simulation/collision/placement.wgsl";
import type { FRAME } from "#shaders/simulation/include/frame.wgsl";
import type { Buffers } from "../../gpu/buffers.js";
import type { Table } from "../../gpu/table.js";
import { Bounds } from "../../math/bounds.js";
import type { Space } from "../../math/space.js";
import { AXES, vec3 } from "../../math/vector.js";

/**
 * Lets a particle find the shape instances near it without testing the rest. The material's extent is cut into slabs
 * along each axis, and each slab has a bit for every instance that overlaps it. A particle ANDs the bits of its three
 * slabs.
 */
export class BroadPhase {
  private bits = new Uint32Array(2 * 3 * SLABS);
  private readonly extent = new Bounds();
  /** Slabs per spacing, along each axis. */
  private readonly scale = vec3();

  constructor(
    private readonly buffers: Buffers,
    private readonly space: Space,
  ) {
    buffers.create("broadPhase", this.bits.byteLength);
  }

  cover(extent: Bounds): void {
    const { min, max } = this.extent.clear().add(extent.isEmpty ? this.extent.addPoint(this.space.origin) : extent);
    for (const axis of AXES) this.scale[axis] = SLABS / ((max[axis] - min[axis]) / this.space.spacing + 1);
  }

  /** Writes the slabs' origin and scale to `uniforms`, and uploads the bits of the first `count` instances. */
  upload(uniforms: Table<typeof FRAME>, instances: Table<typeof INSTANCE>, count: number): void {
    uniforms.setVector("slabOrigin", this.space.toLocal(this.extent.min));
    uniforms.setVector("slabScale", this.scale);
    const length = Math.ceil(count / 32) * 3 * SLABS;
    if (length > this.bits.length) this.bits = new Uint32Array(2 * length);
    this.bits.fill(0, 0, length);

    for (let axis = 0; axis < 3; axis++) {
      const origin = uniforms.get("slabOrigin", axis);
      const scale = this.scale[AXES[axis]];
      for (let instance = 0; instance < count; instance++) {
        // The outermost slabs extend to infinity. The margin covers the shader's rounding.
        const first = clampSlab((instances.row(instance).get("sweepMin", axis) - origin) * scale - 0.01);
        const last = clampSlab((instances.get("sweepMax", axis) - origin) * scale + 0.01);
        const row = (3 * (instance >> 5) + axis) * SLABS;
        for (let slab = first; slab <= last; slab++) this.bits[row + slab] |= 1 << (instance & 31);
      }
    }
    this.buffers.grow("broadPhase", this.bits.byteLength);
    this.buffers.device.queue.writeBuffer(this.buffers.get("broadPhase"), 0, this.bits, 0, length);
  }
}

function clampSlab(coordinate: number): number {
  return Math.min(Math.max(Math.floor(coordinate), 0), SLABS - 1);
}
