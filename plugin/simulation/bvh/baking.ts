import { SiltError } from "../../errors.js";
import { buildBvh, type Bvh, type Triangles } from "./build.js";
import workerSource from "./build.worker.js?source";
import { copyTriangles, fingerprintOf, type TrianglesCopy } from "./fingerprint.js";
import { finish, finishInSlicesAsync } from "./slices.js";

/** 128 MiB, the default limit on a GPU buffer, at 80 bytes a triangle. */
const MAX_TRIANGLES = 1_600_000;
/** A mesh this small is baked synchronously, which is quicker than a round trip to a worker. */
const INSTANT_TRIANGLES = 256;

/** Meshes are baked one at a time, on one worker that lives as long as any is queued. */
let queue: Promise<unknown> = Promise.resolve();
let waiting = 0;
let starting: Promise<Worker> | undefined;

export function checkTriangleCount(name: string, count: number): void {
  if (count <= MAX_TRIANGLES) return;
  throw new SiltError(
    "capacity-exceeded",
    `${name} has ${count} triangles, and a collider can have ${MAX_TRIANGLES}. Use a simpler mesh for collisions.`,
  );
}

/** Builds a mesh's BVH. A large mesh is copied between frames and baked in a worker, so that no frame stalls. */
export class Baking {
  readonly result: Bvh | Promise<Bvh>;
  /** The caller's arrays, until they have been copied, and then their fingerprint. */
  private source: Triangles | number;

  /** `saved` is a BVH of the same triangles, from a bake file. */
  constructor(triangles: Triangles, saved?: Bvh) {
    if (saved || triangles.indices.length <= 3 * INSTANT_TRIANGLES) {
      this.source = fingerprintOf(triangles);
      this.result = saved ?? finish(buildBvh(triangles));
      return;
    }
    this.source = triangles;
    this.result = finishInSlicesAsync(copyTriangles(triangles)).then((copy) => {
      this.source = copy.fingerprint;
      return bakeInTurnAsync(copy);
    });
  }

  get fingerprint(): number {
    return typeof this.source === "number" ? this.source : fingerprintOf(this.source);
  }

  isOf(triangles: Triangles): boolean {
    const { positions, indices } = typeof this.source === "number" ? ({} as Partial<Triangles>) : this.source;
    return (
      (positions === triangles.positions && indices === triangles.indices) ||
      this.fingerprint === fingerprintOf(triangles)
    );
  }
}

function bakeInTurnAsync(copy: TrianglesCopy): Promise<Bvh> {
  waiting++;
  const turn = queue
    .then(() => (starting ??= startWorkerAsync()))
    // A page's content security policy may forbid the worker.
    .then(
      (worker) => bakeInWorkerAsync(worker, copy),
      () => finishInSlicesAsync(buildBvh(copy)),
    )
    .finally(() => {
      if (--waiting === 0) stopWorker();
    });
  queue = turn.catch(() => undefined);
  return turn;
}

function bakeInWorkerAsync(worker: Worker, copy: TrianglesCopy): Promise<Bvh> {
  worker.postMessage(copy, [copy.positions.buffer, copy.indices.buffer]);
  return answerAsync(worker);
}

async function startWorkerAsync(): Promise<Worker> {
  const url = URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));
  try {
    const worker = new Worker(url, { name: "silt baking" });
    await answerAsync(worker);
    return worker;
  } finally {
    URL.revokeObjectURL(url);
  }
}

function answerAsync<Answer>(worker: Worker): Promise<Answer> {
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }: MessageEvent<Answer>) => resolve(data);
    worker.onerror = ({ message }) =>
      reject(new SiltError("capacity-exceeded", `A mesh could not be baked: ${message}. Use a simpler one.`));
  });
}

function stopWorker(): void {
  starting?.then(
    (worker) => worker.terminate(),
    () => undefined,
  );
  starting = undefined;
}
