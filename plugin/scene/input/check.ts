// Checks on what users pass in. Each returns the value, or throws a SiltError that says what would work.

import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SiltError } from "../../errors.js";

export function refuse(name: string, value: unknown, wanted: string): never {
  throw new SiltError("invalid-option", `${name} is ${describe(value)}, but must be ${wanted}.`);
}

/** An object with no keys but these. */
export function checkKeys<T extends object>(name: string, value: T, keys: readonly string[]): T {
  const choices = keys.join(", ");
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    refuse(name, value, `an object with any of ${choices}`);
  }
  for (const [key, given] of Object.entries(value)) {
    if (keys.includes(key)) continue;
    const message = `${name} has no option "${key}" (given ${describe(given)}). Its options are ${choices}.`;
    throw new SiltError("invalid-option", message);
  }
  return value;
}

export function checkFinite(name: string, value: unknown): number {
  return isFiniteNumber(value) ? value : refuse(name, value, "a finite number");
}

export function checkPositive(name: string, value: unknown): number {
  return isFiniteNumber(value) && value > 0 ? value : refuse(name, value, "a number above 0");
}

export function checkRange(name: string, value: unknown, min: number, max = Infinity): number {
  return isFiniteNumber(value) && value >= min && value <= max
    ? value
    : refuse(name, value, max < Infinity ? `a number from ${min} to ${max}` : `a number of ${min} or more`);
}

/** In °C. */
export function checkTemperature(name: string, value: unknown): number {
  return checkRange(name, value, -273, 5000);
}

/** In kg/m³. */
export function checkConcentration(name: string, value: unknown): number {
  return checkRange(name, value, 0, 25_000);
}

export function checkInteger(name: string, value: unknown, min: number, max: number): number {
  return isFiniteNumber(value) && Number.isInteger(value) && value >= min && value <= max
    ? value
    : refuse(name, value, `a whole number from ${min} to ${max}`);
}

/** 32 bits, signed or not: `~flag` is negative. */
export function checkMask(name: string, value: unknown): number {
  return checkInteger(name, value, -(2 ** 31), 2 ** 32 - 1) >>> 0;
}

export function checkBoolean(name: string, value: unknown): boolean {
  return typeof value === "boolean" ? value : refuse(name, value, "true or false");
}

export function checkChoice<Choice extends string>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  return choices.find((choice) => choice === value) ?? refuse(name, value, `one of "${choices.join('", "')}"`);
}

/** Returns a copy. */
export function checkVector(name: string, value: unknown): Vector3 {
  const { x, y, z } = (value ?? {}) as Record<string, unknown>;
  return isFiniteNumber(x) && isFiniteNumber(y) && isFiniteNumber(z)
    ? new Vector3(x, y, z)
    : refuse(name, value, "a Vector3 of finite numbers");
}

/** Returns a copy. */
export function checkColor(name: string, value: unknown): Color3 {
  if (typeof value === "string" && /^#[\da-f]{6}$/i.test(value)) return Color3.FromHexString(value);
  const { r, g, b } = (value ?? {}) as Record<string, unknown>;
  const isChannel = (channel: unknown): channel is number => isFiniteNumber(channel) && channel >= 0 && channel <= 1;
  return isChannel(r) && isChannel(g) && isChannel(b)
    ? new Color3(r, g, b)
    : refuse(name, value, 'a Color3 with channels from 0 to 1, or a string such as "#c2a36b"');
}

export function checkBytes(name: string, value: unknown, source: string): Uint8Array {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return value instanceof ArrayBuffer
    ? new Uint8Array(value.byteLength > 0 ? value : new ArrayBuffer(0))
    : refuse(name, value, `an ArrayBuffer that ${source} gave`);
}

export function checkNode(name: string, value: unknown, scene: Scene): TransformNode {
  if (!(value instanceof TransformNode)) refuse(name, value, "a mesh or a TransformNode");
  if (value.isDisposed()) {
    throw new SiltError("disposed", `${name} is ${describe(value)}, which has been disposed. Pass a live node.`);
  }
  if (value.getScene() !== scene) refuse(name, value, "in the same scene as the world");
  return value;
}

function isFiniteNumber(value: unknown): value is number {
  return Number.isFinite(value);
}

function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof TransformNode) return `the node "${value.name}"`;
  if (Array.isArray(value)) return `an array of ${value.length}`;
  const fields = value as Record<string, unknown>;
  const keys = "x" in value ? ["x", "y", "z"] : "r" in value ? ["r", "g", "b"] : [];
  return keys.length > 0 ? `(${keys.map((key) => String(fields[key])).join(", ")})` : "an object";
}
