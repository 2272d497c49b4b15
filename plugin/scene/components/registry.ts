import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { checkBoolean, refuse } from "../input/check.js";
import type { Collider } from "./collider.js";
import type { Drain } from "./drain.js";
import type { Dust } from "./dust.js";
import type { Emitter } from "./emitter.js";
import type { ForceField } from "./force-field.js";
import { readJSON } from "../input/json.js";
import type { Sensor } from "./sensor.js";
import { Substance } from "../substances/substance.js";
import type { AirJet, PorousFloor } from "./vents.js";
import type { Volume } from "./volume.js";
import type { SiltWorld } from "../world.js";

export type AnyComponent = Volume | Emitter | Drain | Collider | Sensor | ForceField | AirJet | PorousFloor | Dust;
export type NodeFinder = (id: string) => TransformNode | null | undefined;

/** The `add…` methods check every option, so these only have to be of the right kind. */
export function addFromJSON(world: SiltWorld, json: unknown, findNode: NodeFinder): AnyComponent {
  const [type, { enabled = true, ...fields }] = readJSON(json, [
    "volume",
    "emitter",
    "drain",
    "collider",
    "sensor",
    "forceField",
    "airJet",
    "porousFloor",
    "dust",
  ]);
  checkBoolean("enabled", enabled);
  const options = revived(fields, findNode);
  if (typeof options.shape === "object" && options.shape !== null) options.shape = revived(options.shape, findNode);
  if (type === "volume") return world.addVolume(options as never);

  const { node, ...rest } = options;
  const component = {
    emitter: () => world.addEmitter(options as never),
    drain: () => world.addDrain(options as never),
    collider: () => world.addCollider(node as TransformNode, rest),
    sensor: () => world.addSensor(options as never),
    forceField: () => world.addForceField(options as never),
    airJet: () => world.addAirJet(options as never),
    porousFloor: () => world.addPorousFloor(options as never),
    dust: () => world.addDust(options),
  }[type]();
  component.enabled = enabled as boolean;
  return component;
}

/** Babylon gives a node its name as its id, so several may have one id. */
export function findOnlyNode(scene: Scene, id: string): TransformNode | undefined {
  const nodes = [...scene.transformNodes, ...scene.meshes].filter((node) => node.id === id);
  return nodes.length > 1
    ? refuse("node", id, `the id of one node, not of ${nodes.length}, unless findNode is given`)
    : nodes[0];
}

function revived(fields: object, findNode: NodeFinder): Record<string, unknown> {
  const entries = Object.entries(fields).map(([key, value]: [string, unknown]) => {
    if (key === "substance" || key === "poreLiquid") return [key, Substance.FromJSON(value)];
    if (key !== "node" && key !== "mesh") return [key, value];
    return [key, (typeof value === "string" && findNode(value)) || refuse(key, value, "the id of a node in the scene")];
  });
  return Object.fromEntries(entries) as Record<string, unknown>;
}
