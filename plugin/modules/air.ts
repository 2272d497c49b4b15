// Air at 20 °C and sea level.

/** In kg/m³. */
export const AIR_DENSITY = 1.2;
/** In Pa·s. */
export const AIR_VISCOSITY = 1.8e-5;
