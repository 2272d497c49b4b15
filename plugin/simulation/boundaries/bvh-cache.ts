import { SiltError } from "../../errors.js";
import { maxBufferBytes, type Buffers } from "../../gpu/buffers.js";
import type { Bvh } from "../bvh/build.js";

const WORD_BYTES = 16;
const INITIAL_BYTES = 1 << 17;
const HEADROOM = 1.25;
/** A bake larger than this goes to the GPU in pieces of this size, one at a time, so that no frame waits for it. */
const CHUNK_BYTES = 1 << 18;

/** Where a bake goes, and how many of its bytes are there. */
interface Place {
  readonly offset: number;
  sent: number;
}

/** The GPU's cache of bakes. When it runs out of room it keeps only those in use. */
export class BvhCache {
  private places = new WeakMap<Bvh, Place>();
  private end = 0;

  constructor(private readonly buffers: Buffers) {
    buffers.create("geometry", INITIAL_BYTES);
  }

  /**
   * Sends the small ones of these bakes, and one piece of a large one. Returns whether that was all.
   * If they do not fit together, each is left for `load`, when material comes near it.
   */
  preload(bvhs: readonly Bvh[]): boolean {
    if (this.holds(bvhs) || bytesOf(bvhs) > maxBufferBytes(this.buffers.device)) return true;
    this.makePlaces(bvhs);
    for (const bvh of bvhs) {
      if (this.send(bvh, CHUNK_BYTES) && bvh.words.byteLength > CHUNK_BYTES) break;
    }
    return this.holds(bvhs);
  }

  /** Makes sure that all these bakes are on the GPU. Others may leave it. */
  load(bvhs: readonly Bvh[]): void {
    if (this.holds(bvhs)) return;
    this.makePlaces(bvhs);
    for (const bvh of bvhs) this.send(bvh, Infinity);
  }

  /** For when the buffer has lost its contents. */
  forget(): void {
    this.places = new WeakMap();
    this.end = 0;
  }

  firstWordOf(bvh: Bvh): number {
    return this.places.get(bvh)!.offset / WORD_BYTES;
  }

  private holds(bvhs: readonly Bvh[]): boolean {
    for (const bvh of bvhs) if (this.places.get(bvh)?.sent !== bvh.words.byteLength) return false;
    return true;
  }

  /** Returns whether there was anything left to send. */
  private send(bvh: Bvh, mostBytes: number): boolean {
    const place = this.places.get(bvh)!;
    const bytes = Math.min(bvh.words.byteLength - place.sent, mostBytes);
    if (bytes === 0) return false;
    const { buffers } = this;
    buffers.device.queue.writeBuffer(
      buffers.get("geometry"),
      place.offset + place.sent,
      bvh.words,
      place.sent / 4,
      bytes / 4,
    );
    place.sent += bytes;
    return true;
  }

  private makePlaces(bvhs: readonly Bvh[]): void {
    const newcomers = bvhs.filter((bvh) => !this.places.has(bvh));
    if (this.end + bytesOf(newcomers) > this.buffers.get("geometry").size) this.repack(bvhs);
    for (const bvh of bvhs) if (!this.places.has(bvh)) this.append(bvh, 0);
  }

  private append(bvh: Bvh, sent: number): void {
    this.places.set(bvh, { offset: this.end, sent });
    this.end += bvh.words.byteLength;
  }

  /** Moves to a buffer with room for these bakes, taking along what has been sent of them. */
  private repack(bvhs: readonly Bvh[]): void {
    const needed = bytesOf(bvhs);
    const maxBytes = maxBufferBytes(this.buffers.device);
    if (needed > maxBytes) {
      throw new SiltError(
        "capacity-exceeded",
        `The colliders near the material need ${needed} bytes, and the device allows ${maxBytes}. Use simpler meshes.`,
      );
    }
    const oldPlaces = this.places;
    this.forget();
    const roomy = Math.min(WORD_BYTES * Math.ceil((HEADROOM * needed) / WORD_BYTES), maxBytes);
    this.buffers.replace("geometry", Math.max(roomy, INITIAL_BYTES), (encoder, from, to) => {
      for (const bvh of new Set(bvhs)) {
        const old = oldPlaces.get(bvh);
        if (old) encoder.copyBufferToBuffer(from, old.offset, to, this.end, old.sent);
        this.append(bvh, old?.sent ?? 0);
      }
    });
  }
}

function bytesOf(bvhs: readonly Bvh[]): number {
  return [...new Set(bvhs)].reduce((total, bvh) => total + bvh.words.byteLength, 0);
}
