import advect from "#shaders/visuals/whitewater/advect.wgsl";
import { DIFFUSE_PARTICLE, DIFFUSE_PARTICLES } from "#shaders/visuals/whitewater/diffuse.wgsl";
import emit, { LONGEST_LIFE } from "#shaders/visuals/whitewater/emit.wgsl";
import move from "#shaders/visuals/whitewater/move.wgsl";
import type { Recorder } from "../gpu/recorder.js";
import type { Host } from "../simulation/extensions/extension.js";
import { SpriteList, type SpriteOutput } from "../simulation/extensions/output.js";
import { Visual } from "./visual.js";

const SHADERS = { emit, advect, move };
const MIN_DIFFUSE = 8192;
const MAX_DIFFUSE = 2 ** 20;

/** Spray, foam and bubbles, as diffuse particles. They have state, so they are moved in every frame, drawn or not. */
export class Whitewater extends Visual<typeof SHADERS> {
  readonly output: SpriteOutput;
  private readonly count: number;
  private readonly sprites: SpriteList;
  private lastActiveTime = -Infinity;

  constructor(host: Host, diffusePerParticle: number) {
    super(host, SHADERS);
    this.count = Math.min(diffusePerParticle * Math.max(host.settings.capacity, MIN_DIFFUSE), MAX_DIFFUSE);
    this.sprites = new SpriteList(this.buffers, "diffuse", this.count);
    this.output = this.sprites.output;
    this.reset();
  }

  endFrame(recorder: Recorder): void {
    const { frame, time } = this.host;
    if (!frame.isDormant) this.lastActiveTime = time;
    // Dormant material emits none, so in the end none is left.
    if (!this.isCompiled || time - this.lastActiveTime > LONGEST_LIFE) return;
    this.sprites.clear();
    const pass = recorder.stage("whitewater");
    this.programs.emit.run(pass, "emitDiffuse", frame.particles);
    this.programs.advect.run(pass, "advectDiffuse", this.count);
    this.programs.move.run(pass, "moveDiffuse", this.count);
  }

  reset(): void {
    const poolStart = 4 * DIFFUSE_PARTICLES.fields.pool.offset;
    this.buffers.create("diffuseParticles", poolStart + this.count * DIFFUSE_PARTICLE.bytes);
    this.sprites.clear();
  }
}
