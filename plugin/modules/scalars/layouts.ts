// The structs and constants that the CPU shares with the scalars' shaders.

import vent from "../../../shaders/modules/gas/vent.wgsl";
import adopt from "../../../shaders/modules/scalars/adopt.wgsl";
import { constantOf, layoutOf } from "../../gpu/layout.js";

export const [CARGO, THERMAL, CLIMATE, PARCEL] = ["Cargo", "Thermal", "Climate", "Parcel"].map((name) =>
  layoutOf(adopt, name),
);
export const VENTS_BYTES = constantOf(vent, "MAX_VENTS") * layoutOf(vent, "Vent").bytes;

export const LOADED = constantOf(adopt, "LOADED");
export const FATES = { air: constantOf(adopt, "BURNS"), liquid: constantOf(adopt, "DISSOLVES") };
