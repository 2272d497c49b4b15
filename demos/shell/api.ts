export type Quality = "low" | "medium" | "high";
export type DebugView = "none" | "speed" | "pressure" | "density" | "colliders";
