// The structs and constants that the CPU shares with the shaders, read from the shaders.

import pick from "../../shaders/simulation/grains/pick.wgsl";
import plan from "../../shaders/simulation/grains/plan.wgsl";
import flow from "../../shaders/simulation/grains/flow.wgsl";
import pore from "../../shaders/modules/mixture/pore.wgsl";
import report from "../../shaders/simulation/report.wgsl";
import sleep from "../../shaders/simulation/sleep.wgsl";
import screen from "../../shaders/simulation/spawning/screen.wgsl";
import fields from "../../shaders/simulation/include/force-fields.wgsl";
import sense from "../../shaders/simulation/probes/sense.wgsl";
import { constantOf, layoutOf } from "../gpu/layout.js";

export const FRAME = layoutOf(screen, "Frame");
export const MATERIAL = layoutOf(screen, "Material");
export const SORTED = layoutOf(screen, "Sorted");
export const POINT = layoutOf(screen, "Point");
export const WAKE_REGION = layoutOf(sleep, "WakeRegion");
export const STRESS = layoutOf(screen, "Stress");
export const PARTICLE = layoutOf(screen, "Particle");
export const CONTACT = layoutOf(screen, "Contact");
export const PORE = layoutOf(pore, "Pore");
export const SPAWN = layoutOf(screen, "Spawn");
export const BODY = layoutOf(screen, "Body");
export const PROXY = layoutOf(screen, "Proxy");
export const LOAD = layoutOf(screen, "Load");
export const INSTANCE = layoutOf(screen, "Instance");
export const SUMMARY = layoutOf(report, "Summary");
export const BODY_REPORT = layoutOf(report, "BodyReport");
export const CARRIER = layoutOf(pick, "PackedCarrier");
export const GRAIN_WORK = layoutOf(pick, "GrainWork");
export const PACKED_GRAIN = layoutOf(flow, "PackedGrain");
export const SPRITE = layoutOf(flow, "Sprite");
export const FIELD = layoutOf(fields, "Field");
export const REGION = layoutOf(sense, "Region");
export const DRAW = layoutOf(flow, "Draw");

export const MAX_MATERIALS = constantOf(screen, "MAX_MATERIALS");
export const MAX_NEIGHBOURS = constantOf(pick, "MAX_NEIGHBOURS");
export const MAX_WAKE_REGIONS = constantOf(sleep, "MAX_WAKE_REGIONS");
export const MAX_CONTACTS = constantOf(screen, "MAX_CONTACTS");
export const MAX_STRIDE = constantOf(plan, "MAX_STRIDE");
export const CHUNK_SIZE = constantOf(screen, "CHUNK_SIZE");
export const MAX_FIELDS = constantOf(fields, "MAX_FIELDS");
export const TRAPPED = constantOf(screen, "TRAPPED");
export const IMMERSED = constantOf(screen, "IMMERSED");
export const IN_BULK = constantOf(screen, "IN_BULK");
export const LOADS_BODY = constantOf(screen, "LOADS_BODY");
export const FLAG_BITS = constantOf(screen, "FLAG_BITS");
export const BOUNDS_SCALE = constantOf(report, "BOUNDS_SCALE");
export const SLABS = constantOf(screen, "SLABS");
export const DEAD = constantOf(screen, "DEAD");
export const CONTACT_REACH = constantOf(screen, "CONTACT_REACH");
export const PARTICLES_PER_THREAD = constantOf(report, "PARTICLES_PER_THREAD");
export const MEAN_SCALE = constantOf(report, "MEAN_SCALE");
export const BOUNDS_BIAS = constantOf(report, "BOUNDS_BIAS");

export const SHAPE_KINDS = {
  box: constantOf(screen, "BOX"),
  capsule: constantOf(screen, "CAPSULE"),
  cylinder: constantOf(screen, "CYLINDER"),
  mesh: constantOf(screen, "MESH"),
};
