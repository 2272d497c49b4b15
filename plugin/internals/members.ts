// The private members of Babylon that Silt cannot do without. They are looked for before they are used.

import { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { PhysicsEngine } from "@babylonjs/core/Physics/v2/physicsEngine.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SiltError } from "../errors.js";

const MEMBERS = {
  Scene: "_advancePhysicsEngineStep _activeMeshesFrozen",
  Mesh: "_bind _draw _getInstancesRenderList _processRendering _removeFromSceneRootNodes",
  Engine:
    "_bindTextureDirectly _bindUnboundFramebuffer _currentFramebuffer _currentRenderTarget _gl _viewport _viewportCached",
  WebGPUEngine:
    "_context _currentRenderTarget _device _endCurrentRenderPass _renderEncoder _rttRenderPassWrapper " +
    "_uploadEncoder _viewport _viewportCached",
  HavokPlugin: "_bodies _constraintToBodyIdPair _hknp _shapes _useDeltaForWorldStep",
};

export function checkSceneMembers(scene: Scene): void {
  const engine = scene.getEngine();
  check("Scene", scene);
  check("Mesh", Mesh.prototype);
  check(engine.isWebGPU ? "WebGPUEngine" : "Engine", engine);
}

export function checkPhysicsMembers(engine: PhysicsEngine): void {
  check("HavokPlugin", engine.getPhysicsPlugin());
}

function check(owner: keyof typeof MEMBERS, object: object): void {
  const missing = MEMBERS[owner].split(" ").find((name) => !(name in object));
  if (!missing) return;
  const problem = `Silt needs ${owner}.${missing}, which Babylon ${AbstractEngine.Version} lacks.`;
  throw new SiltError("unsupported", `${problem} Update Silt, or use a Babylon that its peerDependencies admit.`);
}
