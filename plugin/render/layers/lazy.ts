import { fetchAsync } from "../../errors.js";
import type { Layer, Stage } from "../meshes/stage.js";

/** Stands in for a layer whose code is fetched when a world first draws one. */
export class LazyLayer<Code> implements Layer {
  private layer?: Layer;
  private failure?: Error;
  private isDisposed = false;

  constructor(stage: Stage, name: string, load: () => Promise<Code>, create: (code: Code) => Layer) {
    fetchAsync(name, load)
      .then((code) => this.isDisposed || (this.layer = create(code)))
      .catch((error: Error) => stage.simulation.logError((this.failure = error)));
  }

  isReady(): boolean {
    if (this.failure) throw this.failure;
    return this.layer?.isReady() ?? false;
  }

  update(): void {
    this.layer?.update();
  }

  dispose(): void {
    this.isDisposed = true;
    this.layer?.dispose();
  }
}
