/** Work that yields often, so that its caller can pause it. */
export type Task<Result> = Generator<void, Result>;

/** The longest, in milliseconds, that a task holds the main thread. */
const TIME_SLICE = 2;

export function finish<Result>(task: Task<Result>): Result {
  let step = task.next();
  while (!step.done) step = task.next();
  return step.value;
}

/** Runs a task between frames, starting after the present one. */
export async function finishInSlicesAsync<Result>(task: Task<Result>): Promise<Result> {
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve));
    const deadline = performance.now() + TIME_SLICE;
    do {
      const step = task.next();
      if (step.done) return step.value;
    } while (performance.now() < deadline);
  }
}
