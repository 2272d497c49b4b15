import { Logger } from "@babylonjs/core/Misc/logger.js";
import bubbles from "../../../shaders/modules/gas/bubbles.wgsl";
import gather from "../../../shaders/modules/gas/gather.wgsl";
import gauge from "../../../shaders/modules/gas/gauge.wgsl";
import open from "../../../shaders/modules/gas/connect.wgsl";
import press from "../../../shaders/modules/gas/body-force.wgsl";
import push from "../../../shaders/modules/gas/particle-force.wgsl";
import solve from "../../../shaders/modules/gas/solve.wgsl";
import walls from "../../../shaders/modules/gas/walls.wgsl";
import { maxBufferBytes } from "../../gpu/buffers.js";
import { Usage } from "../../gpu/flags.js";
import type { Recorder } from "../../gpu/recorder.js";
import { Table } from "../../gpu/table.js";
import { DotLayer } from "../../render/layers/dots.js";
import type { LayerPlans } from "../../render/renderer.js";
import type { Stage } from "../../render/meshes/stage.js";
import type { BaseComponent } from "../../scene/components/component.js";
import type { WorldContext } from "../../scene/components/context.js";
import type { Module } from "../modules.js";
import { Bounds } from "../../math/bounds.js";
import { EVERYWHERE } from "../../simulation/time/sleep.js";
import type { Frame } from "../../simulation/time/frame.js";
import { SpriteList } from "../../simulation/extensions/sprite-list.js";
import {
  createModuleAsync,
  joinFloats,
  readFloatsAsync,
  TICK_PERIOD,
  writeFloats,
  type Workshop,
} from "../../simulation/extensions/resources.js";
import {
  BUBBLE,
  CELL,
  EQUATION,
  FACE,
  GAS,
  GAUGE_POINTS,
  MAX_BUBBLES,
  MAX_VENTS,
  NODE_STATE,
  VENT,
} from "./layouts.js";
import { writeProperties } from "./properties.js";
import { Vents } from "./vents.js";
import { GridWindow } from "./window.js";

const SOURCES = { walls, open, gather, solve, press, push, bubbles, gauge };

/** A node covers eight particles, so a node for each leaves room for the air around them. */
const MIN_NODES = 32_768;
/** Sweeps in a substep. A deeper bed takes more, for news of its surface to reach its floor. */
const MIN_SWEEPS = 4;
const MAX_SWEEPS = 12;
const NODES_PER_SWEEP = 4;
/** In spacings: how far a wall may go before the grid is cut again. Any further leaves a gap for the gas. */
const MAX_WALL_TRAVEL = 0.1;
/** Seconds until a bubble's place in the pool is taken. */
const BUBBLE_LIFE = 3;
/** A section starts with the window's origin and size, the next bubble and the tick. */
const HEADER = 8;
const TOO_FAR_APART =
  "Silt: the vents that blow span more room than the air's grid has, so some do nothing. " +
  "Raise capacity, bring them closer, or give each bed a world.";

/** Air that is blown into the material. docs/air.md has the model. */
class GasModule implements Module {
  readonly vents: Vents;
  private readonly table = new Table(GAS, 1);
  private readonly extent = new Bounds();
  private readonly window: GridWindow;
  private readonly sprites: SpriteList;
  private nextBubble = 0;
  private tick = 0;
  private wallTravel = 0;
  private hasWarned = false;

  constructor(
    private readonly context: WorldContext,
    private readonly workshop: Workshop<keyof typeof SOURCES>,
  ) {
    const { buffers } = workshop;
    const { settings, space } = context.simulation;
    const nodes = Math.min(
      Math.max(settings.capacity, MIN_NODES),
      Math.floor(maxBufferBytes(buffers.device) / NODE_STATE.bytes),
    );
    this.window = new GridWindow(nodes, space);
    this.vents = new Vents(space);
    this.sprites = new SpriteList(buffers, "bubble", MAX_BUBBLES);
    buffers.create("gas", GAS.bytes, Usage.uniform);
    buffers.create("vents", MAX_VENTS * VENT.bytes, Usage.uniform);
    buffers.create("readings", 8 * GAUGE_POINTS);
    const bytesPerNode = {
      cells: CELL.bytes,
      faces: 6 * FACE.bytes,
      nodes: NODE_STATE.bytes,
      equations: EQUATION.bytes,
      pressures: 4,
      holdups: 4,
    };
    for (const [name, bytes] of Object.entries(bytesPerNode)) buffers.create(name, nodes * bytes);
    this.reset();
  }

  describe(): void {
    const { simulation, components } = this.context;
    this.vents.describe(components);
    if (this.vents.list.length > 0) simulation.sleep.add(this.vents.hash, EVERYWHERE);
    // A liquid cannot rest with bubbles in it.
    if (this.vents.isBlowing && simulation.materials.hasLiquid) simulation.sleep.keepAwake(simulation.frameNumber);
  }

  begin(recorder: Recorder): void {
    const { simulation } = this.context;
    const { window, table, vents } = this;
    const { programs, buffers } = this.workshop;
    window.write(table, "last");
    const servesAll = window.cover(simulation.statistics.addExtentTo(this.extent.clear()), vents.places);
    if (!servesAll && vents.isBlowing && !this.hasWarned) {
      Logger.Warn(TOO_FAR_APART);
      this.hasWarned = true;
    }
    window.write(table, "window");
    const births = vents.isBlowing ? Math.ceil(MAX_BUBBLES * Math.min(simulation.work.seconds / BUBBLE_LIFE, 1)) : 0;
    table.set("firstBubble", this.nextBubble).set("bubbleCount", births).set("tick", this.tick);
    this.nextBubble = (this.nextBubble + births) % MAX_BUBBLES;
    this.tick = (this.tick + 1) % TICK_PERIOD;
    writeProperties(table.set("ventCount", vents.list.length), simulation);
    buffers.upload("gas", table);
    buffers.upload("vents", vents.table, vents.list.length);

    const pass = recorder.stage("gas");
    this.followWalls(pass, true);
    if (simulation.materials.hasLiquid) programs.bubbles.run(pass, "holdBubbles", MAX_BUBBLES);
  }

  push(recorder: Recorder): void {
    const { count, size } = this.window;
    if (count === 0) return;
    const { gather, solve, press, push } = this.workshop.programs;
    const pass = recorder.stage("gas");
    const { boundaries, space, work } = this.context.simulation;
    if (this.wallTravel > MAX_WALL_TRAVEL) this.followWalls(pass, false);
    this.wallTravel += (boundaries.maxSpeed * work.substepTime) / space.spacing;
    gather.run(pass, "gatherNodes", count);
    gather.run(pass, "findSky", count);
    solve.run(pass, "writeEquations", count);
    const depth = size[this.table.get("skySide") >> 1];
    const sweeps = Math.min(Math.max(Math.ceil(depth / NODES_PER_SWEEP), MIN_SWEEPS), MAX_SWEEPS);
    for (let half = 0; half < 2 * sweeps; half++) solve.run(pass, "relax", Math.ceil(count / 2), half % 2 === 1);
    press.run(pass, "pressBodies", count);
    push.runIndirect(pass, "pushParticles", "activeListSize");
  }

  encode(recorder: Recorder, work: Frame): void {
    if (!this.context.simulation.materials.hasLiquid) return;
    const { bubbles } = this.workshop.programs;
    const pass = recorder.stage("gas");
    this.sprites.clear();
    if (work.substepsPerRebuild > 0) bubbles.run(pass, "moveBubbles", MAX_BUBBLES);
    bubbles.run(pass, "drawBubbles", MAX_BUBBLES);
  }

  /** In Pa. */
  async readPressureAsync(vent: BaseComponent): Promise<number> {
    const { recorder, space } = this.context.simulation;
    const { programs, buffers } = this.workshop;
    const { window, vents, table } = this;
    vents.describe(this.context.components);
    if (!vents.list.includes(vent)) return 0;
    window.write(table, "window");
    buffers.upload("gas", table.set("gauged", vents.list.indexOf(vent)));
    buffers.upload("vents", vents.table, vents.list.length);
    const pass = recorder.begin().stage("gas");
    // After a load, the walls are not yet known.
    programs.walls.run(pass, "cutCells", window.count);
    programs.open.run(pass, "joinCells", window.count);
    programs.gauge.run(pass, "gauge", GAUGE_POINTS);
    recorder.submit();
    const sums = [0, 0];
    (await readFloatsAsync(buffers, "readings", 2 * GAUGE_POINTS)).forEach((value, i) => (sums[i % 2] += value));
    return sums[1] > 0 ? ((sums[0] / sums[1]) * space.unitMass) / space.metres : 0;
  }

  planLayers(plans: LayerPlans, stage: Stage): void {
    if (stage.simulation.materials.hasLiquid) plans.set("bubbles", () => new DotLayer(stage, "bubbles", this.sprites));
  }

  async saveAsync(): Promise<Float32Array> {
    const { buffers } = this.workshop;
    const { origin, size, count } = this.window;
    const header = [...origin, ...size, this.nextBubble, this.tick];
    const bubbleWords = this.context.simulation.materials.hasLiquid ? MAX_BUBBLES * BUBBLE.stride : 0;
    const arrays = [readFloatsAsync(buffers, "pressures", count), readFloatsAsync(buffers, "bubbles", bubbleWords)];
    return joinFloats(header, ...(await Promise.all(arrays)));
  }

  fits(section: Float32Array): boolean {
    const header = section.subarray(0, HEADER);
    const bubbleWords = section.length - HEADER - header[3] * header[4] * header[5];
    return (
      header.every((value, i) => Number.isInteger(value) && (i < 3 || value >= 0)) &&
      [0, MAX_BUBBLES * BUBBLE.stride].includes(bubbleWords)
    );
  }

  load(section: Float32Array): void {
    const { window } = this;
    const { buffers } = this.workshop;
    window.load(section);
    [this.nextBubble, this.tick] = section.subarray(6, HEADER);
    writeFloats(buffers, "bubbles", section.subarray(HEADER + window.count));
    // A smaller world finds the pressure again within a few frames.
    if (window.count > window.maxNodes) window.clear();
    writeFloats(buffers, "pressures", section.subarray(HEADER, HEADER + window.count));
  }

  reset(): void {
    this.window.clear();
    this.nextBubble = this.tick = 0;
    this.sprites.clear();
    this.workshop.buffers.create("bubbles", MAX_BUBBLES * BUBBLE.bytes);
  }

  dispose(): void {
    this.workshop.buffers.dispose();
  }

  private followWalls(pass: GPUComputePassEncoder, opensFrame: boolean): void {
    const { walls, open } = this.workshop.programs;
    const { count } = this.window;
    walls.run(pass, "cutCells", count);
    open.run(pass, "joinCells", count, opensFrame);
    open.run(pass, "carryPressures", count);
    this.wallTravel = 0;
  }
}

export function createAsync(context: WorldContext): Promise<GasModule> {
  return createModuleAsync(context, SOURCES, GasModule);
}
