import { SiltError } from "../errors.js";
import { bake, finish, type Bake, type Triangles } from "./bake.js";
import workerSource from "./bake.worker.js?source";

/** 128 MiB, the default limit on a GPU buffer, at 80 bytes a triangle. */
const MAX_TRIANGLES = 1_600_000;
/** A mesh this small is baked on the spot, sooner than a worker could be asked. */
const INSTANT_TRIANGLES = 256;
/** The longest, in milliseconds, that a bake without a worker holds the main thread. */
const TIME_SLICE = 3;

/** Bakes take turns, on one worker that lives as long as there are any. */
let queue: Promise<unknown> = Promise.resolve();
let waiting = 0;
let worker: Worker | undefined;

export function checkTriangleCount(name: string, count: number): void {
  if (count <= MAX_TRIANGLES) return;
  throw new SiltError(
    "capacity-exceeded",
    `${name} has ${count} triangles, and a collider can have ${MAX_TRIANGLES}. Use a simpler mesh for collisions.`,
  );
}

export function startBake({ positions, indices }: Triangles): Bake | Promise<Bake> {
  if (indices.length <= 3 * INSTANT_TRIANGLES) return finish(bake({ positions, indices }));
  const copy = { positions: new Float32Array(positions), indices: new Uint32Array(indices) };
  waiting++;
  const turn = queue
    // A page's content security policy may forbid the worker.
    .then(() => bakeInWorkerAsync(copy).catch(() => bakeInSlicesAsync(copy)))
    .finally(() => {
      if (--waiting === 0) stopWorker();
    });
  queue = turn.catch(() => undefined);
  return turn;
}

function bakeInWorkerAsync(triangles: Triangles): Promise<Bake> {
  return new Promise((resolve, reject) => {
    worker ??= startWorker();
    worker.onmessage = ({ data }: MessageEvent<Bake>) => resolve(data);
    worker.onerror = () => {
      stopWorker();
      reject(new Error("The baking worker failed."));
    };
    worker.postMessage(triangles);
  });
}

function startWorker(): Worker {
  const url = URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));
  try {
    return new Worker(url, { name: "silt baking" });
  } finally {
    URL.revokeObjectURL(url);
  }
}

function stopWorker(): void {
  worker?.terminate();
  worker = undefined;
}

async function bakeInSlicesAsync(triangles: Triangles): Promise<Bake> {
  const steps = bake(triangles);
  for (;;) {
    const deadline = performance.now() + TIME_SLICE;
    while (performance.now() < deadline) {
      const step = steps.next();
      if (step.done) return step.value;
    }
    await new Promise((resolve) => setTimeout(resolve));
  }
}
