import { WORKGROUP_SIZE } from "#shaders/gpu/threads.wgsl";
import { GRAIN_WORK, PACKED_CARRIER } from "#shaders/simulation/grains/carrier.wgsl";
import { PACKED_GRAIN } from "#shaders/simulation/grains/grain.wgsl";
import { MAX_STRIDE } from "#shaders/simulation/grains/plan.wgsl";
import { DRAW, SPRITE } from "#shaders/simulation/include/draw.wgsl";
import { FRAME, MATERIAL, MAX_MATERIALS, SORTED } from "#shaders/simulation/include/frame.wgsl";
import { CHUNK_SIZE, CONTACT, MAX_CONTACTS, PARTICLE, POINT, STRESS } from "#shaders/simulation/include/particle.wgsl";
import { MAX_NEIGHBOURS } from "#shaders/simulation/neighbours/neighbours.wgsl";
import { MAX_WAKE_REGIONS, WAKE_REGION } from "#shaders/simulation/sleep.wgsl";
import { SiltError } from "../../errors.js";
import { maxBufferBytes, type Buffers } from "../../gpu/buffers.js";
import { Usage } from "../../gpu/flags.js";
import { submit } from "../../gpu/queue.js";

/** The size of one particle's neighbour list. Four indices are packed into three words. */
export const NEIGHBOUR_BYTES = 3 * MAX_NEIGHBOURS;
const MIN_BUCKETS = 1024;
/** Two buckets follow the hash table: one for dead particles, and one whose start is the total count. */
export const EXTRA_BUCKETS = 2;

/** The buffers that exist only in a world with grains. */
export const GRAIN_BUFFERS = ["grains", "sprites"];

/** The neighbour lists must fit in one buffer, as must the grains, and a thread per particle in one row of workgroups. */
export function maxCapacity(device: GPUDevice, grainsPerParticle = 0): number {
  const threads = WORKGROUP_SIZE * device.limits.maxComputeWorkgroupsPerDimension;
  const bytes = Math.max(NEIGHBOUR_BYTES, grainsPerParticle * SPRITE.bytes);
  return Math.min(Math.floor(maxBufferBytes(device) / bytes), threads);
}

export function checkGrainRoom(device: GPUDevice, capacity: number, grainsPerParticle: number): void {
  const most = Math.floor(maxBufferBytes(device) / SPRITE.bytes);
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
  buffers.create("frame", FRAME.bytes, Usage.uniform);
  buffers.create("materials", MAX_MATERIALS * MATERIAL.bytes, Usage.uniform);
  buffers.create("sorted", SORTED.bytes, Usage.uniform);
  buffers.create("wakeRegions", MAX_WAKE_REGIONS * WAKE_REGION.bytes, Usage.uniform);
  buffers.create("recordCount", 4);
  buffers.create("spawns", spawnBytes);

  buffers.create("points", capacity * POINT.bytes);
  buffers.create("forecasts", capacity * 16);
  buffers.create("stresses", capacity * STRESS.bytes);
  buffers.create("particles", capacity * PARTICLE.bytes);
  buffers.create("neighbours", capacity * NEIGHBOUR_BYTES);
  buffers.create("contacts", capacity * MAX_CONTACTS * CONTACT.bytes);
  for (const name of ["activeList", "staleList"]) {
    buffers.create(name, 4 * Math.ceil(capacity / CHUNK_SIZE));
    buffers.create(`${name}Size`, 16, Usage.uniform | Usage.indirect);
  }
  buffers.create("sortKeys", capacity * 8);
  buffers.create("bucketIds", capacity * 4);
  buffers.create("blockWakeSorts", bucketsFor(capacity) * 4);
}

export function allocateGrains(buffers: Buffers, capacity: number, grainsPerParticle: number): void {
  buffers.create("carriers", capacity * PACKED_CARRIER.bytes);
  buffers.create("carrierCounts", 8);
  buffers.create("grainWork", GRAIN_WORK.bytes, Usage.uniform | Usage.indirect);
  buffers.create("grainDraws", MAX_STRIDE * DRAW.bytes, Usage.indirect);
  // Without grains, each particle is drawn as one.
  const grains = capacity * Math.max(grainsPerParticle, 1);
  buffers.create("grains", grains * PACKED_GRAIN.bytes);
  buffers.create("sprites", grains * SPRITE.bytes, Usage.vertex);
}

export function clearParticles(buffers: Buffers, hasGrains: boolean): void {
  const names = ["sorted", "recordCount", "particles", "blockWakeSorts", ...(hasGrains ? ["grainDraws"] : [])];
  submit(buffers.device, "reset", (encoder) => {
    for (const name of names) encoder.clearBuffer(buffers.get(name));
  });
}
