import type { Buffers } from "../../gpu/buffers.js";
import type { Layout } from "../../gpu/layout.js";
import { readAsync } from "../../gpu/readback.js";
import { Table } from "../../gpu/table.js";
import { DEAD, PARTICLE, POINT, SORTED } from "../layouts.js";
import { ROOM_TEMPERATURE } from "../particles/materials.js";
import type { Simulation } from "../simulation.js";
import { Space } from "../../math/space.js";

/** The live particles, in order of id. */
export interface ParticleData {
  readonly count: number;
  /** A particle keeps its id for life. */
  readonly ids: Uint32Array;
  /** x, y and z of each particle, in world space. */
  readonly positions: Float32Array;
  /** x, y and z of each particle, in m/s. */
  readonly velocities: Float32Array;
  /** The share of each particle's pores that liquid fills, from 0 to 1. It is 0 for a liquid. */
  readonly wetness: Float32Array;
  /** In °C. */
  readonly temperatures: Float32Array;
  /** The share of each liquid particle that was dyed, from 0 to 1. */
  readonly dye: Float32Array;
  /** In kg/m³: what is dissolved in each liquid particle. */
  readonly concentrations: Float32Array;
  /** The share of each particle's mass that has not burnt or dissolved. */
  readonly remaining: Float32Array;
}

/** All live grains, drawn or buried, in order of their particles' ids. */
export interface GrainData {
  readonly count: number;
  /** x, y and z of each grain, in world space. */
  readonly positions: Float32Array;
}

export interface Snapshot {
  readonly space: Space;
  readonly points: Table;
  readonly particles: Table;
  /** The rows of the living, in order of id. */
  readonly rows: number[];
}

/** With the scalars of a world that has none. */
export async function readParticlesAsync(simulation: Simulation): Promise<ParticleData> {
  const { space, points, particles, rows } = await snapshotAsync(simulation);
  const count = rows.length;
  const ids = new Uint32Array(count);
  const positions = new Float32Array(3 * count);
  const velocities = new Float32Array(3 * count);
  const wetness = new Float32Array(count);
  rows.forEach((row, i) => {
    ids[i] = particles.row(row).get("id");
    if (simulation.materials.list[particles.get("material")].isGranular) wetness[i] = particles.get("wetness");
    for (let axis = 0; axis < 3; axis++) {
      positions[3 * i + axis] = space.toWorld(points.row(row).get("position", axis), axis);
      velocities[3 * i + axis] = space.spacing * particles.get("velocity", axis);
    }
  });
  const all = (value: number): Float32Array => new Float32Array(count).fill(value);
  const scalars = { temperatures: all(ROOM_TEMPERATURE), dye: all(0), concentrations: all(0), remaining: all(1) };
  return { count, ids, positions, velocities, wetness, ...scalars };
}

export async function readGrainsAsync(simulation: Simulation): Promise<GrainData> {
  const { materials, countBound } = simulation;
  const perParticle = simulation.settings.grainsPerParticle;
  if (!materials.hasGranular || perParticle * countBound === 0) return { count: 0, positions: new Float32Array() };

  const [{ space, points, particles, rows }, offsetData] = await Promise.all([
    snapshotAsync(simulation),
    exportGrainsAsync(simulation, 12 * perParticle * countBound),
  ]);
  const offsets = new Float32Array(offsetData);
  const carriers = rows.filter((row) => materials.list[particles.row(row).get("material")].isGranular);
  const positions = new Float32Array(3 * perParticle * carriers.length);
  carriers.forEach((row, carrier) => {
    for (let axis = 0; axis < 3; axis++) {
      const center = points.row(row).get("position", axis);
      for (let k = 0; k < perParticle; k++) {
        const offset = offsets[3 * (row * perParticle + k) + axis];
        positions[3 * (carrier * perParticle + k) + axis] = space.toWorld(center + offset, axis);
      }
    }
  });
  return { count: positions.length / 3, positions };
}

/** Every copy is queued before the first wait, so all show the same moment. */
export async function snapshotAsync({ buffers, countBound, space: liveSpace }: Simulation): Promise<Snapshot> {
  const space = new Space(liveSpace.spacing);
  Object.assign(space.origin, liveSpace.origin);
  const [sorted, points, particles] = await Promise.all([
    readTableAsync(buffers, "sorted", SORTED, 1),
    readTableAsync(buffers, "points", POINT, countBound),
    readTableAsync(buffers, "particles", PARTICLE, countBound),
  ]);
  const ids = Array.from({ length: sorted.get("count") }, (_, row) => particles.row(row).get("id"));
  const rows = [...ids.keys()].filter((row) => (particles.row(row).get("flags") & DEAD) === 0);
  return { space, points, particles, rows: rows.sort((a, b) => ids[a] - ids[b]) };
}

export async function readTableAsync(buffers: Buffers, name: string, layout: Layout, rows: number): Promise<Table> {
  return new Table(layout, rows, await readAsync(buffers.device, buffers.get(name), rows * layout.bytes));
}

function exportGrainsAsync(simulation: Simulation, bytes: number): Promise<ArrayBuffer> {
  const { buffers, passes, countBound } = simulation;
  simulation.searchForSleepers();
  const offsets = buffers.create("grainOffsets", bytes);
  const encoder = buffers.device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  passes.programFor("exportGrains", buffers).run(pass, "exportGrains", countBound);
  pass.end();
  buffers.device.queue.submit([encoder.finish()]);
  const data = readAsync(buffers.device, offsets, bytes);
  buffers.destroy("grainOffsets");
  return data;
}
