// The structs and constants that the CPU shares with the scalars' shaders.

import vent from "../../../shaders/modules/gas/vent.wgsl";
import initialise from "../../../shaders/modules/scalars/initialise.wgsl";
import { constantOf, layoutOf } from "../../gpu/layout.js";

export const [SCALARS, THERMAL, SCALAR_SETTINGS, PARCEL] = ["Scalars", "Thermal", "ScalarSettings", "Parcel"].map(
  (name) => layoutOf(initialise, name),
);
export const VENTS_BYTES = constantOf(vent, "MAX_VENTS") * layoutOf(vent, "Vent").bytes;

export const LOADED = constantOf(initialise, "LOADED");
export const CONVERSIONS = { air: constantOf(initialise, "BURNS"), liquid: constantOf(initialise, "DISSOLVES") };
