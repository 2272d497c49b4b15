import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import { onDeviceLost } from "../../gpu/loss.js";
import type { Renderer } from "../../render/renderer.js";
import type { Extension } from "../../simulation/extensions/extension.js";
import type { WorldContext } from "../components/context.js";
import { nextDeviceAsync } from "../runtime/device.js";
import type { Runner } from "../runtime/runner.js";
import type { Stepper } from "../runtime/stepper.js";
import type { SavedWorld } from "./save-file.js";
import { captureWorldAsync, metersOf, restoreWorld, type Meters } from "./saving.js";

interface Snapshot {
  readonly saved: SavedWorld;
  readonly meters: Meters;
}

/** Takes snapshots of a world, and brings it back on a new device when its own is lost. */
export class Recovery implements Extension {
  readonly onLostObservable = new Observable<void>();
  readonly onRestoredObservable = new Observable<void>();
  /** Simulated seconds between snapshots, or 0 for none. */
  interval: number;
  private snapshot?: Snapshot;
  /** The simulated time at which the last snapshot was begun. */
  private snapshotTime = -Infinity;
  /** Changes when the material is replaced, which outdates the snapshots that are being read. */
  private epoch = 0;
  private stopWatching: () => void;
  private readonly disposal = new AbortController();

  constructor(
    private readonly context: WorldContext,
    private readonly stepper: Stepper,
    private readonly runner: Runner,
    private readonly renderer: Renderer,
    interval: number,
  ) {
    this.interval = interval;
    this.stopWatching = this.watch();
  }

  update(): void {
    const { context, stepper, interval } = this;
    if (interval === 0) return this.startFrom(undefined);
    // Recovery does not fill volumes again, so take a snapshot as soon as this one has been filled.
    if (stepper.hasPending) return void (this.snapshotTime = -Infinity);
    if (context.simulation.isLost || !context.modules.isReady || stepper.time < this.snapshotTime + interval) return;
    this.snapshotTime = stepper.time;
    const { epoch } = this;
    const meters = metersOf(context);
    captureWorldAsync(context, stepper).then(
      (saved) => epoch === this.epoch && (this.snapshot = { saved, meters }),
      // The device is lost, so the previous snapshot is kept.
      () => undefined,
    );
  }

  /** Call when the world's material has been replaced, so that what was there before does not come back. */
  startFrom(snapshot: Snapshot | undefined): void {
    this.epoch++;
    this.snapshot = snapshot;
    this.snapshotTime = snapshot?.saved.time ?? -Infinity;
  }

  dispose(): void {
    this.stopWatching();
    this.disposal.abort();
    this.onLostObservable.clear();
    this.onRestoredObservable.clear();
  }

  private watch(): () => void {
    return onDeviceLost(this.context.simulation.buffers.device, () => {
      this.recoverAsync().catch((error: unknown) => {
        // If the new device has gone too, that loss has its own recovery.
        if (!this.stepper.isDisposed) Logger.Error(`Silt could not resume after losing its device: ${String(error)}`);
      });
      this.onLostObservable.notifyObservers();
    });
  }

  private async recoverAsync(): Promise<void> {
    const { context, stepper, renderer, runner } = this;
    const { scene, simulation, colliders } = context;
    simulation.markLost();
    colliders.forget();
    renderer.refresh();

    const device = await nextDeviceAsync(scene.getEngine(), simulation.buffers.device, this.disposal.signal);
    runner.checkAlive();
    await simulation.moveToAsync(device);
    runner.checkAlive();
    this.stopWatching = this.watch();
    stepper.isRestoring = true;
    context.modules.restart();
    renderer.refresh();
    await runner.holdAsync(() => {
      const { snapshot } = this;
      stepper.isRestoring = false;
      if (snapshot) restoreWorld(context, stepper, snapshot.saved, snapshot.meters);
      else stepper.empty();
      this.startFrom(snapshot);
    });
    this.onRestoredObservable.notifyObservers();
  }
}
