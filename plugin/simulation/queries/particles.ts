import { SORTED } from "#shaders/simulation/include/frame.wgsl";
import { DEAD, PARTICLE, POINT } from "#shaders/simulation/include/particle.wgsl";
import { readTableAsync } from "../../gpu/readback.js";
import type { Table } from "../../gpu/table.js";
import { Space } from "../../math/space.js";
import type { Host } from "../extensions/extension.js";
import { ROOM_TEMPERATURE } from "../particles/materials.js";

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

export interface Snapshot {
  readonly space: Space;
  readonly points: Table<typeof POINT>;
  readonly particles: Table<typeof PARTICLE>;
  /** The rows of the live particles, in order of id. */
  readonly rows: number[];
}

/** The scalar attributes get their defaults. The scalars module, if it is running, supplies the real ones. */
export async function readParticlesAsync(host: Host): Promise<ParticleData> {
  const { space, points, particles, rows } = await snapshotAsync(host);
  const count = rows.length;
  const ids = new Uint32Array(count);
  const positions = new Float32Array(3 * count);
  const velocities = new Float32Array(3 * count);
  const wetness = new Float32Array(count);
  rows.forEach((row, i) => {
    ids[i] = particles.row(row).get("id");
    if (host.materials.list[particles.get("material")].isGranular) wetness[i] = particles.get("otherPhase");
    for (let axis = 0; axis < 3; axis++) {
      positions[3 * i + axis] = space.toWorld(points.row(row).get("position", axis), axis);
      velocities[3 * i + axis] = space.spacing * particles.get("velocity", axis);
    }
  });
  const all = (value: number): Float32Array => new Float32Array(count).fill(value);
  const scalars = { temperatures: all(ROOM_TEMPERATURE), dye: all(0), concentrations: all(0), remaining: all(1) };
  return { count, ids, positions, velocities, wetness, ...scalars };
}

/** Every copy is queued before the first `await`, so all show the same moment. */
export async function snapshotAsync({ buffers, countBound, space: liveSpace }: Host): Promise<Snapshot> {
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
