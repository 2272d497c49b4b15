import list from "#shaders/modules/mixture/list.wgsl";
import measure from "#shaders/modules/mixture/measure.wgsl";
import move from "#shaders/modules/mixture/move.wgsl";
import { PORE } from "#shaders/modules/mixture/pore.wgsl";
import separate from "#shaders/modules/mixture/separate.wgsl";
import stressForce from "#shaders/modules/mixture/stress-force.wgsl";
import stress from "#shaders/modules/mixture/stress.wgsl";
import { programsOf, type Programs } from "../../gpu/program.js";
import type { Extension, Host, Solver } from "../../simulation/extensions/extension.js";
import { NEIGHBOUR_BYTES } from "../../simulation/particles/storage.js";

/** These shaders bind a particle's neighbours, which are of its own phase. */
const ON_NEIGHBOURS = { list, stress, stressForce };
/** These bind its partners, which are of the other phase, in place of its neighbours. */
const ON_PARTNERS = { list, separate, measure, move };
export const SHADERS = { ...ON_NEIGHBOURS, ...ON_PARTNERS };

/** The solver of a world that has both liquid and granular material. docs/mixtures.md has the model. */
class MixtureModule implements Extension, Solver {
  private readonly onNeighbours: Programs<typeof ON_NEIGHBOURS>;
  private readonly onPartners: Programs<typeof ON_PARTNERS>;

  constructor(private readonly host: Host) {
    // These are among the simulation's own, so that they count as memory of the particles.
    const { buffers } = host;
    buffers.create("pores", host.settings.capacity * PORE.bytes);
    buffers.create("partners", host.settings.capacity * NEIGHBOUR_BYTES);
    this.onNeighbours = programsOf(buffers, ON_NEIGHBOURS);
    this.onPartners = programsOf(buffers, ON_PARTNERS, { neighbours: "partners" });
    for (const program of [...Object.values(this.onNeighbours), ...Object.values(this.onPartners)]) program.bind();
  }

  /** The module can be running in a single-phase world, if it was requested for a file whose load was cancelled. */
  get solver(): Solver | undefined {
    return this.host.materials.isMixture ? this : undefined;
  }

  /** A liquid's neighbours are listed last, since its smoothing length depends on the results of the other passes. */
  listNeighbours(pass: GPUComputePassEncoder): void {
    const { onNeighbours, onPartners } = this;
    const { frame } = this.host;
    onPartners.list.run(pass, "listPartners", frame.particles);
    if (frame.hasThinWalls) onPartners.separate.runActive(pass, "separatePartners");
    onNeighbours.list.runActive(pass, "listGrains", frame.hasFields);
    onPartners.measure.runActive(pass, "measurePores");
    onNeighbours.list.runActive(pass, "listLiquid", frame.hasFields);
  }

  finishRebuild(pass: GPUComputePassEncoder): void {
    this.onPartners.measure.runActive(pass, "wetGrains");
  }

  updateStress(pass: GPUComputePassEncoder, substep: number): void {
    // The rebuild has already measured the pores for the first substep.
    if (substep > 0) this.onPartners.measure.runActive(pass, "measurePores");
    this.onNeighbours.stress.runActive(pass, "stressPhases");
  }

  move(pass: GPUComputePassEncoder): void {
    const { frame } = this.host;
    this.onNeighbours.stressForce.runActive(pass, "pushPhases");
    this.onPartners.move.run(pass, "movePhases", frame.particles, frame.hasActiveBodies);
  }

  dispose(): void {
    for (const name of ["pores", "partners"]) this.host.buffers.destroy(name);
  }
}

export function create(host: Host): MixtureModule {
  return new MixtureModule(host);
}
