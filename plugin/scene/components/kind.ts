// How a kind of component is described. Its checks, live properties, JSON and limit all follow from that.

import { checkKeys, checkRange } from "../input/check.js";
import type { WorldContext } from "./context.js";

/** One option of a kind of component. */
export interface Option<Value, Options = unknown> {
  /** Returns the value to keep, or throws a SiltError. `earlier` has the options that are listed before this one. */
  check(name: string, value: unknown, earlier: Options): Value;
  /** The value to check when the call leaves the option out. */
  readonly default?: Value;
  /** Set for an option that only the call reads. It is neither a property nor in the JSON. */
  readonly isForCallOnly?: boolean;
}

export type OptionTable<Options> = { readonly [Name in keyof Options]-?: Option<Options[Name], Options> };

/** Kinds that share a `Limit` object count against it together. */
export interface Limit {
  readonly most: number;
  readonly message: string;
}

export interface Kind<Options extends object = object, Made = unknown> {
  /** Its `type` in JSON. */
  readonly type: string;
  /** The world's method that adds one, for messages. */
  readonly call: string;
  /** The JSON key of the argument that the method takes before its options, if it has one. */
  readonly subject?: string;
  readonly limit?: Limit;
  options(context: WorldContext): OptionTable<Options>;
  create(context: WorldContext, options: unknown, subject?: unknown): Made;
}

type Check<Value> = (name: string, value: unknown) => Value;

/** An option that may be undefined. */
export function optional<Value, Options>(check: Option<Value, Options>["check"]): Option<Value | undefined, Options> {
  return { check: (name, value, earlier) => (value === undefined ? undefined : check(name, value, earlier)) };
}

/** An option that may be null, as it is by default. */
export function nullable<Value>(check: Check<Value>): Option<Value | null> {
  return { check: (name, value) => (value === null ? null : check(name, value)), default: null };
}

export function inRange(min: number, max?: number): Check<number> {
  return (name, value) => checkRange(name, value, min, max);
}

/** Checks what a call was given, and fills in the defaults. */
export function checkOptions<Options extends object>(
  call: string,
  table: OptionTable<Options>,
  given: unknown,
): Options {
  const names = Object.keys(table) as (keyof Options & string)[];
  const values = checkKeys(call, given as Record<string, unknown>, names);
  const options = {} as Options;
  for (const name of names)
    options[name] = table[name].check(name, values[name] === undefined ? table[name].default : values[name], options);
  return options;
}
