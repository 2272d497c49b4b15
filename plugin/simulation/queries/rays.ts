import source from "../../../shaders/simulation/probes/rays.wgsl";
import { Buffers } from "../../gpu/buffers.js";
import { constantOf, layoutOf } from "../../gpu/layout.js";
import { readAsync } from "../../gpu/readback.js";
import { Table, type Vec3 } from "../../gpu/table.js";
import type { Simulation } from "../simulation.js";
import { vec3 } from "../../math/space.js";

const PROBE = layoutOf(source, "Probe");
const [ANY_MATERIAL, MISS] = ["ANY_MATERIAL", "MISS"].map((name) => constantOf(source, name));
/** Every particle looks at every ray of a batch, so a larger one could hold the GPU for too long. */
const MAX_BATCH = 256;

export interface Probe {
  readonly start: Vec3;
  /** Of length 1. */
  readonly direction: Vec3;
  readonly length: number;
  readonly material?: number;
}

export interface Hit {
  readonly distance: number;
  readonly normal: Vec3;
  readonly material: number;
}

/** Casts rays at the material. Those that are asked for together share a submit and a readback. */
export class Rays {
  private batch?: { probes: Probe[]; hitsAsync: Promise<(Hit | undefined)[]> };

  constructor(private readonly simulation: Simulation) {}

  async castAsync(probe: Probe): Promise<Hit | undefined> {
    if (!this.batch || this.batch.probes.length === MAX_BATCH) {
      const probes: Probe[] = [];
      this.batch = { probes, hitsAsync: Promise.resolve().then(() => this.sendAsync(probes)) };
    }
    const { probes, hitsAsync } = this.batch;
    const index = probes.push(probe) - 1;
    return (await hitsAsync)[index];
  }

  private async sendAsync(probes: Probe[]): Promise<(Hit | undefined)[]> {
    this.batch = undefined;
    const { space, recorder, passes, work, buffers: shared } = this.simulation;
    const table = new Table(PROBE, probes.length);
    probes.forEach(({ start, direction, length, material = ANY_MATERIAL }, i) => {
      space.setPoint(table.row(i), "start", start);
      table.setVector("direction", direction).set("length", Math.min(length / space.spacing, 1e30));
      table.set("material", material).set("distance", MISS);
    });
    const buffers = new Buffers(shared.device, shared);
    buffers.create("probes", table.data.byteLength);
    buffers.upload("probes", table);
    const program = passes.programFor("rays", buffers);
    recorder.begin();
    const pass = recorder.stage("rays");
    program.run(pass, "findNearest", work.particles);
    program.run(pass, "nameNearest", work.particles);
    program.run(pass, "refineHits", probes.length);
    recorder.submit();
    const dataAsync = readAsync(buffers.device, buffers.get("probes"), table.data.byteLength);
    buffers.dispose();

    const answers = new Table(PROBE, 0, await dataAsync);
    return probes.map((_, i) => {
      if (answers.row(i).get("distance") === MISS) return undefined;
      const normal = vec3();
      answers.getVector("normal", normal);
      return { distance: answers.getAsFloat("distance") * space.spacing, normal, material: answers.get("material") };
    });
  }
}
