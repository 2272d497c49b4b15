// Components and substances as JSON. docs/saving.md describes it.

import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { SiltError } from "../../errors.js";
import { refuse } from "./check.js";

/** A substance or a component as plain data. Its other fields are the options that it is made with. */
export interface SiltJSON {
  /** The version of this format. */
  readonly silt: number;
  readonly type: string;
  readonly [option: string]: unknown;
}

export const JSON_VERSION = 1;

export function componentJSON(type: string, options: object, enabled?: boolean): SiltJSON {
  return { silt: JSON_VERSION, type, ...(plain({ ...options, enabled }) as object) };
}

function plain(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof TransformNode) return value.id;
  if (value instanceof Vector3) return { x: value.x, y: value.y, z: value.z };
  if (value instanceof Color3) return { r: value.r, g: value.g, b: value.b };
  if ("toJSON" in value) return (value as { toJSON(): unknown }).toJSON();
  const given = Object.entries(value).filter(([, field]) => field !== undefined);
  return Object.fromEntries(given.map(([key, field]) => [key, plain(field)]));
}

/** Takes JSON, as text or already parsed, and returns its type and the rest of its fields. */
export function readJSON<Type extends string>(json: unknown, types: readonly Type[]): [Type, Record<string, unknown>] {
  const parsed = typeof json === "string" ? parse(json) : json;
  if (typeof parsed !== "object" || parsed === null) refuse("json", json, "what toJSON gave, or its text");
  const { silt, type, ...options } = parsed as Partial<SiltJSON>;
  if (typeof silt === "number" && silt > JSON_VERSION) {
    throw new SiltError(
      "invalid-file",
      `json has format version ${silt}, and this Silt reads up to ${JSON_VERSION}. Update Silt.`,
    );
  }
  if (silt !== JSON_VERSION)
    throw new SiltError("invalid-file", `json has no "silt": ${JSON_VERSION}. Pass what toJSON gave.`);
  return [types.find((each) => each === type) ?? refuse("json.type", type, `one of "${types.join('", "')}"`), options];
}

function parse(text: string): unknown {
  try {
    // This also takes off the byte order mark that some editors save.
    return JSON.parse(text.trim());
  } catch (cause) {
    throw new SiltError(
      "invalid-file",
      `json cannot be parsed (${String(cause)}). Pass what toJSON gave, or its text.`,
      { cause },
    );
  }
}
