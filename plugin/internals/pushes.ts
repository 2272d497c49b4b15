// Tells when the app changes a body's velocity. Babylon turns forces and torques into these same calls.

import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import { pluginOfBody } from "./havok.js";

const METHODS = ["applyImpulse", "applyAngularImpulse", "setLinearVelocity", "setAngularVelocity"] as const;

type Pusher = Record<(typeof METHODS)[number], (body: PhysicsBody, ...rest: unknown[]) => void>;

/** It is called with −1 before each push, and with 1 after it. */
export type PushListener = (sign: number) => void;

const listenersByBody = new WeakMap<PhysicsBody, Set<PushListener>>();
const watchedPlugins = new WeakSet<Pusher>();

export function pushListenersOf(body: PhysicsBody): Set<PushListener> {
  const plugin = pluginOfBody(body) as unknown as Pusher;
  if (!watchedPlugins.has(plugin)) for (const name of METHODS) watch(plugin, name);
  watchedPlugins.add(plugin);
  const listeners = listenersByBody.get(body) ?? new Set();
  listenersByBody.set(body, listeners);
  return listeners;
}

function watch(plugin: Pusher, name: keyof Pusher): void {
  const push = plugin[name].bind(plugin);
  plugin[name] = (body, ...rest) => {
    const listeners = listenersByBody.get(body) ?? [];
    for (const listener of listeners) listener(-1);
    push(body, ...rest);
    for (const listener of listeners) listener(1);
  };
}
