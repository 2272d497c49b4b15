/** Each decision is based on at least this many milliseconds and frames. */
const WINDOW = 400;
const MIN_FRAMES = 5;
/** Shares of the budget: above the first is too slow, and below the second there is room for more. */
const OVER = 1.05;
const ROOM = 0.7;
/** Milliseconds under budget before a cut is undone. The wait doubles each time that undoing one proves too early. */
const MIN_PATIENCE = 2000;
const MAX_PATIENCE = 32_000;

/** Decides from the cost of frames when to cut work, and when to restore it. */
export class Governor {
  private readonly costs: number[] = [];
  private elapsed = 0;
  private spareTime = 0;
  private patience = MIN_PATIENCE;
  /** The last nonzero result of `judge`. */
  private lastStep = 0;

  /**
   * Records a frame: what it cost, and how long after the last it came, in milliseconds.
   * Returns 1 to cut more work, −1 to restore some, and otherwise 0.
   */
  judge(cost: number, interval: number, budget: number, isSaving: boolean): number {
    this.costs.push(cost);
    this.elapsed += interval;
    if (this.elapsed < WINDOW || this.costs.length < MIN_FRAMES) return 0;
    // The median ignores a hitch, such as the one that a change of detail causes.
    const typical = this.costs.sort((a, b) => a - b)[this.costs.length >> 1];
    this.spareTime = typical < ROOM * budget ? this.spareTime + this.elapsed : 0;
    this.elapsed = this.costs.length = 0;

    if (typical > OVER * budget) {
      if (this.lastStep < 0) this.patience = Math.min(2 * this.patience, MAX_PATIENCE);
      return (this.lastStep = 1);
    }
    if (!isSaving || this.spareTime < this.patience) return 0;
    if (this.lastStep < 0) this.patience = MIN_PATIENCE;
    this.spareTime = 0;
    return (this.lastStep = -1);
  }
}
