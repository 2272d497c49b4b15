import type { GAS } from "#shaders/modules/gas/grid.wgsl";
import type { Table } from "../../gpu/table.js";
import { EARTH_GRAVITY } from "../../math/space.js";
import { AXES, lengthOf } from "../../math/vector.js";
import { AIR_DENSITY, AIR_VISCOSITY } from "../../simulation/boundaries/environment.js";
import type { Host } from "../../simulation/extensions/extension.js";
import { packingOf, type Material } from "../../simulation/particles/materials.js";

/**
 * Gas flows through empty space this many times as easily as through the most permeable bed. A higher ratio would slow
 * the solver's convergence.
 */
const VOID_MOBILITY = 12;
/** In m/s. Bubbles from 2 to 20 mm wide all rise through water at about this speed. */
const RISE_SPEED = 0.25;
const WATER_DENSITY = 1000;

/** Writes the properties of air in the shaders' units, and which side of the grid faces up. */
export function writeProperties(gas: Table<typeof GAS>, { space, materials, environment, frame }: Host): void {
  let mobility = 1e-9;
  for (const material of materials.list) {
    // The second term is the compliance of the grains themselves.
    if (material.isGranular)
      mobility = Math.max(mobility, (liftOffSpeed(material) / EARTH_GRAVITY + frame.substepTime) / material.density);
  }
  const { down, gravity } = environment;
  let skySide = 3;
  for (let side = 0, most = 0; side < 6; side++) {
    const rise = down[AXES[side >> 1]] * (side % 2 === 0 ? 1 : -1);
    if (rise > most) [skySide, most] = [side, rise];
  }
  gas
    .set("viscosity", (AIR_VISCOSITY * space.metres) / space.unitMass)
    .set("density", AIR_DENSITY / WATER_DENSITY)
    .set("leastResistance", 1 / (VOID_MOBILITY * mobility * WATER_DENSITY))
    .set("riseSpeed", (RISE_SPEED / space.metres) * (lengthOf(gravity) / (EARTH_GRAVITY * space.unitsPerMeter)) ** 0.25)
    .set("skySide", skySide);
}

/** In m/s: the minimum fluidisation velocity, at which the drag by Ergun's law equals a bed's weight on Earth. */
function liftOffSpeed(material: Material): number {
  const solid = packingOf(material);
  const size = Math.min(Math.max(material.grainSize, 1e-6), 1);
  const crowding = solid / ((1 - solid) ** 3 * size);
  const viscous = (150 * AIR_VISCOSITY * solid * crowding) / size;
  const weight = material.density * EARTH_GRAVITY;
  return (2 * weight) / (viscous + Math.sqrt(viscous ** 2 + 7 * AIR_DENSITY * crowding * weight));
}
