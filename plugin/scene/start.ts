import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SiltError } from "../errors.js";
import { checkPhysicsMembers, checkSceneMembers } from "../internals/members.js";
import { physicsOf } from "../physics/bodies/engine.js";
import { Simulation } from "../simulation/simulation.js";
import { checkWorldOptions, type SiltWorldOptions, type WorldSettings } from "./options.js";
import { deviceForAsync } from "./runtime/device.js";

/** Starts a simulation for a scene, and has `create` make its world. The scene may be disposed at any moment. */
export async function startAsync<World>(
  scene: Scene,
  options: SiltWorldOptions,
  create: (simulation: Simulation, settings: WorldSettings) => World,
): Promise<World> {
  const checkAlive = (): void => {
    if (scene.isDisposed) throw new SiltError("disposed", "scene has been disposed. Pass a live scene.");
  };
  let simulation: Simulation | undefined;
  try {
    checkAlive();
    const device = await deviceForAsync(scene.getEngine());
    checkAlive();
    checkSceneMembers(scene);
    const physics = physicsOf(scene);
    if (physics) checkPhysicsMembers(physics);
    const settings = checkWorldOptions(options, device);
    simulation = await Simulation.CreateAsync(device, settings, ({ message }) => Logger.Error(message));
    checkAlive();
    return create(simulation, settings);
  } catch (error) {
    simulation?.dispose();
    // Whatever else went wrong then follows from the disposal.
    checkAlive();
    throw error;
  }
}
