import { SiltError } from "../../errors.js";
import { maxBufferBytes, type Buffers } from "../../gpu/buffers.js";
import { Usage } from "../../gpu/flags.js";
import { WORKGROUP_SIZE } from "../../gpu/program.js";
import * as layouts from "../layouts.js";

const NEIGHBOUR_BYTES = 3 * layouts.MAX_NEIGHBOURS;
const MIN_BUCKETS = 1024;

/** The buffers that exist only in a world with grains. */
export const GRAIN_BUFFERS = ["grains", "sprites"];

/** The neighbour lists are the largest buffer, and each particle has a thread in one row of workgroups. */
export function maxCapacity(device: GPUDevice): number {
  const threads = WORKGROUP_SIZE * device.limits.maxComputeWorkgroupsPerDimension;
  return Math.min(Math.floor(maxBufferBytes(device) / NEIGHBOUR_BYTES), threads);
}

export function checkGrainRoom(device: GPUDevice, capacity: number, grainsPerParticle: number): void {
  const most = Math.floor(maxBufferBytes(device) / layouts.SPRITE.bytes);
  if (capacity * grainsPerParticle <= most) return;
  throw new SiltError(
    "capacity-exceeded",
    `A capacity of ${capacity} with grainsPerParticle of ${grainsPerParticle} needs more than the ${most} grains that ` +
      `this device has room for. Create the world with grainsPerParticle of ${Math.floor(most / capacity)}, ` +
      `or a capacity of ${Math.floor(most / grainsPerParticle)}.`,
  );
}

/** A cell holds four particles, so at most one bucket in four is in use and few cells share one. */
export function bucketsFor(particles: number): number {
  return Math.max(2 ** Math.ceil(Math.log2(particles)), MIN_BUCKETS);
}

export function allocateParticles(buffers: Buffers, capacity: number, spawnBytes: number): void {
  buffers.create("frame", layouts.FRAME.bytes, Usage.uniform);
  buffers.create("materials", layouts.MAX_MATERIALS * layouts.MATERIAL.bytes, Usage.uniform);
  buffers.create("sorted", layouts.SORTED.bytes, Usage.uniform);
  buffers.create("fields", layouts.MAX_FIELDS * layouts.FIELD.bytes, Usage.uniform);
  buffers.create("wakeRegions", layouts.MAX_WAKE_REGIONS * layouts.WAKE_REGION.bytes, Usage.uniform);
  buffers.create("recordCount", 4);
  // These two have a row for each particle only in a world with scalars.
  buffers.create("tints", 8);
  buffers.create("scalars", 32);
  buffers.create("spawns", spawnBytes);

  buffers.create("points", capacity * layouts.POINT.bytes);
  buffers.create("forecasts", capacity * 16);
  buffers.create("stresses", capacity * layouts.STRESS.bytes);
  buffers.create("particles", capacity * layouts.PARTICLE.bytes);
  buffers.create("neighbours", capacity * NEIGHBOUR_BYTES);
  buffers.create("contacts", capacity * layouts.MAX_CONTACTS * layouts.CONTACT.bytes);
  for (const name of ["activeList", "staleList"]) {
    buffers.create(name, 4 * Math.ceil(capacity / layouts.CHUNK_SIZE));
    buffers.create(`${name}Size`, 16, Usage.uniform | Usage.indirect);
  }
  buffers.create("sortKeys", capacity * 8);
  buffers.create("bucketIds", capacity * 4);
  buffers.create("blockWakeSorts", bucketsFor(capacity) * 4);
}

export function allocateMixture(buffers: Buffers, capacity: number): void {
  buffers.create("pores", capacity * layouts.PORE.bytes);
  buffers.create("partners", capacity * NEIGHBOUR_BYTES);
}

export function allocateGrains(buffers: Buffers, capacity: number, grainsPerParticle: number): void {
  buffers.create("carriers", capacity * layouts.CARRIER.bytes);
  buffers.create("carrierCounts", 8);
  buffers.create("grainWork", layouts.GRAIN_WORK.bytes, Usage.uniform | Usage.indirect);
  buffers.create("grainDraws", layouts.MAX_STRIDE * layouts.DRAW.bytes, Usage.indirect);
  // Without grains, each particle is drawn as one.
  const grains = capacity * Math.max(grainsPerParticle, 1);
  buffers.create("grains", grains * layouts.PACKED_GRAIN.bytes);
  buffers.create("sprites", grains * layouts.SPRITE.bytes, Usage.vertex);
}
