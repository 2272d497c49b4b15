// Writes materials and the initial scalars of new particles in the layouts that the module's shaders read.

import type { SCALARS } from "#shaders/modules/scalars/attributes.wgsl";
import { BURNS, DISSOLVES, type THERMAL } from "#shaders/modules/scalars/thermal.wgsl";
import type { Table } from "../../gpu/table.js";
import type { Material } from "../../simulation/particles/materials.js";
import type { InitialScalars } from "../../simulation/particles/spawns.js";

const CONVERSIONS = { air: BURNS, liquid: DISSOLVES };

/** In J/(mol·K). */
const GAS_CONSTANT = 8.314;
/** In metres: the range that grain sizes are clamped to. Beyond it their squares would not fit a float. */
const GRAIN_SIZES = [1e-7, 10];
/** A dye's colour channels are raised to at least this, or it would stay black however much it was diluted. */
const LEAST_CHANNEL = 0.04;

export function writeThermal(row: Table<typeof THERMAL>, material: Material): void {
  const { density, conversion } = material;
  for (const name of ["temperature", "density", "conductivity", "diffusivity", "viscosity", "stiffening"] as const)
    row.set(name, material[name]);
  row.set("heatCapacity", density * material.heatCapacity);
  row.set("grainSize", Math.min(Math.max(material.grainSize, GRAIN_SIZES[0]), GRAIN_SIZES[1]));
  if (!conversion) return;
  for (const name of ["capacity", "diffusivity", "surfaceRate", "heat"] as const) row.set(name, conversion[name]);
  row.set("conversion", CONVERSIONS[conversion.into]).set("activation", conversion.activationEnergy / GAS_CONSTANT);
}

export function writeInitialScalars(
  row: Table<typeof SCALARS>,
  { temperature, dye, concentration = 0 }: InitialScalars,
  material: Material,
): void {
  row
    .clear()
    .set("temperature", temperature ?? material.temperature)
    .set("remaining", 1);
  if (material.isGranular) return;
  row.set("concentration", concentration);
  if (!dye) return;
  const absorbance = (channel: number): number => -Math.log(Math.max(channel, LEAST_CHANNEL));
  row
    .set("dye", absorbance(dye.r), 0)
    .set("dye", absorbance(dye.g), 1)
    .set("dye", absorbance(dye.b), 2)
    .set("dye", 1, 3);
}
