import type { Buffers } from "../gpu/buffers.js";
import { compileAsync } from "../gpu/compile.js";
import { programsOf, type Programs } from "../gpu/program.js";
import type { Recorder } from "../gpu/recorder.js";
import type { Shader } from "../gpu/shader.js";
import type { Extension, Host } from "../simulation/extensions/extension.js";

/** An extension that turns particles into something to draw, and never changes them. It lives as long as its layer. */
export abstract class Visual<Shaders extends Record<string, Shader>> implements Extension {
  protected readonly buffers: Buffers;
  protected readonly programs: Programs<Shaders>;
  protected isCompiled = false;
  private failure?: Error;

  protected constructor(
    protected readonly host: Host,
    shaders: Shaders,
  ) {
    this.buffers = host.buffers.createChild();
    this.programs = programsOf(this.buffers, shaders);
    compileAsync(this.buffers.device, Object.values(shaders)).then(
      () => (this.isCompiled = true),
      (error: Error) => host.logError((this.failure = error)),
    );
    host.extensions.add(this);
  }

  /** Throws if the browser has refused one of its shaders. */
  isReady(): boolean {
    if (this.failure) throw this.failure;
    return this.isCompiled;
  }

  abstract endFrame(recorder: Recorder): void;

  dispose(): void {
    this.host.extensions.delete(this);
    this.buffers.dispose();
  }
}

/** A visual that needs no history, and is built only when it is to be seen. */
export abstract class OnDemandVisual<Shaders extends Record<string, Shader>> extends Visual<Shaders> {
  protected builds = 0;
  private shownRevision = -1;

  /** It is built within a frame that will be drawn, so that such a frame still needs only one submit. */
  endFrame(recorder: Recorder): void {
    if (this.host.frame.kind === "drawn" && this.isOutdated) this.rebuild(recorder);
  }

  /** Builds it now, if the particles have changed outside such a frame. */
  beforeDrawing(): void {
    if (!this.isOutdated) return;
    this.rebuild(this.host.recorder.begin());
    this.host.recorder.submit();
  }

  protected abstract build(recorder: Recorder): void;

  protected invalidate(): void {
    this.shownRevision = -1;
  }

  private get isOutdated(): boolean {
    return this.isCompiled && this.shownRevision !== this.host.revision;
  }

  private rebuild(recorder: Recorder): void {
    this.build(recorder);
    this.builds++;
    this.shownRevision = this.host.revision;
  }
}
