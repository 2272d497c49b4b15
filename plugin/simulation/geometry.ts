import { SiltError } from "../errors.js";
import { maxBufferBytes, type Buffers } from "../gpu/buffers.js";
import type { Bake } from "./bake.js";

const WORD_BYTES = 16;
const INITIAL_BYTES = 1 << 17;
const HEADROOM = 1.25;
/** A bake larger than this goes to the GPU in pieces of this size, one at a time, so that no frame waits for it. */
const PIECE_BYTES = 1 << 18;

/** Where a bake goes, and how many of its bytes are there. */
interface Place {
  readonly offset: number;
  sent: number;
}

/** The GPU's cache of bakes. When it runs out of room it keeps only those in use. */
export class GeometryCache {
  private places = new WeakMap<Bake, Place>();
  private end = 0;

  constructor(private readonly buffers: Buffers) {
    buffers.create("geometry", INITIAL_BYTES);
  }

  /**
   * Sends the small ones of these bakes, and one piece of a large one. Returns whether that was all.
   * If they do not fit together, each is left for `load`, when material comes near it.
   */
  preload(bakes: readonly Bake[]): boolean {
    if (this.holds(bakes) || bytesOf(bakes) > maxBufferBytes(this.buffers.device)) return true;
    this.makePlaces(bakes);
    for (const bake of bakes) {
      if (this.send(bake, PIECE_BYTES) && bake.words.byteLength > PIECE_BYTES) break;
    }
    return this.holds(bakes);
  }

  /** Makes sure that all these bakes are on the GPU. Others may leave it. */
  load(bakes: readonly Bake[]): void {
    if (this.holds(bakes)) return;
    this.makePlaces(bakes);
    for (const bake of bakes) this.send(bake, Infinity);
  }

  /** For when the buffer has lost its contents. */
  forget(): void {
    this.places = new WeakMap();
    this.end = 0;
  }

  firstWordOf(bake: Bake): number {
    return this.places.get(bake)!.offset / WORD_BYTES;
  }

  private holds(bakes: readonly Bake[]): boolean {
    for (const bake of bakes) if (this.places.get(bake)?.sent !== bake.words.byteLength) return false;
    return true;
  }

  /** Returns whether there was anything left to send. */
  private send(bake: Bake, mostBytes: number): boolean {
    const place = this.places.get(bake)!;
    const bytes = Math.min(bake.words.byteLength - place.sent, mostBytes);
    if (bytes === 0) return false;
    const { buffers } = this;
    buffers.device.queue.writeBuffer(
      buffers.get("geometry"),
      place.offset + place.sent,
      bake.words,
      place.sent / 4,
      bytes / 4,
    );
    place.sent += bytes;
    return true;
  }

  private makePlaces(bakes: readonly Bake[]): void {
    const newcomers = bakes.filter((bake) => !this.places.has(bake));
    if (this.end + bytesOf(newcomers) > this.buffers.get("geometry").size) this.repack(bakes);
    for (const bake of bakes) if (!this.places.has(bake)) this.append(bake, 0);
  }

  private append(bake: Bake, sent: number): void {
    this.places.set(bake, { offset: this.end, sent });
    this.end += bake.words.byteLength;
  }

  /** Moves to a buffer with room for these bakes, taking along what has been sent of them. */
  private repack(bakes: readonly Bake[]): void {
    const needed = bytesOf(bakes);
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
      for (const bake of new Set(bakes)) {
        const old = oldPlaces.get(bake);
        if (old) encoder.copyBufferToBuffer(from, old.offset, to, this.end, old.sent);
        this.append(bake, old?.sent ?? 0);
      }
    });
  }
}

function bytesOf(bakes: readonly Bake[]): number {
  return [...new Set(bakes)].reduce((total, bake) => total + bake.words.byteLength, 0);
}
