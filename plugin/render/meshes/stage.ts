import type { Engine } from "@babylonjs/core/Engines/engine.js";
import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Layout } from "../../gpu/shader.js";
import { Bounds } from "../../math/bounds.js";
import type { Output } from "../../simulation/extensions/output.js";
import type { Simulation } from "../../simulation/simulation.js";
import { createNoise } from "../materials/noise.js";
import { isAccepted } from "../materials/refusal.js";
import { CopiedSource } from "./copied-source.js";
import { Feed, type Attributes } from "./feed.js";
import { SharedSource, type Source } from "./source.js";

/** In spacings: room for grains, and for what has moved since the GPU last reported. */
const MARGIN = 4;

/** One of the things that a world draws. It is made for one quality, and replaced when that changes. */
export interface Layer {
  /** Throws if it can never become ready. */
  isReady(): boolean;
  /** Called before each camera draws, once the world has stepped. */
  update(): void;
  dispose(): void;
}

/** The meshes through which a world is drawn. It keeps them where the material is, with bounds that hold it. */
export class Stage {
  /** The box around the material, in world space. */
  readonly min = new Vector3();
  readonly max = new Vector3();
  castsShadows = true;
  /** The meshes that are drawn even while the world has no particles. */
  readonly lasting = new WeakSet<Mesh>();
  private readonly feeds = new Map<Mesh, Feed>();
  private readonly sources = new Set<Source>();
  private readonly extent = new Bounds();
  private readonly localMin = new Vector3();
  private readonly localMax = new Vector3();
  private noiseTexture?: BaseTexture;

  constructor(
    readonly scene: Scene,
    readonly simulation: Simulation,
  ) {}

  /** The layers share it. */
  get noise(): BaseTexture {
    return (this.noiseTexture ??= createNoise(this.scene));
  }

  /** Call when no layer is left. */
  freeNoise(): void {
    this.noiseTexture?.dispose();
    this.noiseTexture = undefined;
  }

  /** Makes a mesh that draws an output. `shape` sets up any geometry that does not come from the output. */
  createMesh<Struct extends Layout>(
    name: string,
    output: Output<Struct>,
    attributes: Attributes<Struct>,
    shape?: (mesh: Mesh) => void,
  ): Mesh {
    const mesh = new Mesh(`silt ${name}`, this.scene);
    shape?.(mesh);
    mesh.receiveShadows = true;
    mesh.isPickable = false;
    mesh.doNotSerialize = true;
    // The bounds are a few frames old, and leave out what is falling away.
    mesh.alwaysSelectAsActiveMesh = true;
    const source = this.sourceOf(output);
    this.sources.add(source);
    this.feeds.set(mesh, new Feed(mesh, source, output, attributes));
    mesh.onDisposeObservable.add(() => {
      this.feeds.delete(mesh);
      if ([...this.feeds.values()].some((feed) => feed.source === source)) return;
      this.sources.delete(source);
      source.dispose();
    });
    return mesh;
  }

  async catchUpAsync(): Promise<void> {
    await Promise.all([...this.sources].map((source) => source.catchUpAsync()));
  }

  measure(): void {
    const { statistics, space } = this.simulation;
    const extent = statistics.addExtentTo(this.extent.clear()).inflate(MARGIN * space.spacing);
    if (extent.isEmpty) extent.addPoint(space.origin);
    this.min.set(extent.min.x, extent.min.y, extent.min.z);
    this.max.set(extent.max.x, extent.max.y, extent.max.z);
  }

  placeMeshes(): void {
    const { countBound, space } = this.simulation;
    const { x, y, z } = space.origin;
    this.min.subtractFromFloatsToRef(x, y, z, this.localMin);
    this.max.subtractFromFloatsToRef(x, y, z, this.localMax);
    for (const source of this.sources) source.update();
    for (const feed of this.feeds.values()) {
      const { mesh } = feed;
      mesh.isVisible = feed.update() && (countBound > 0 || this.lasting.has(mesh));
      mesh.position.set(x, y, z);
      mesh.getBoundingInfo().reConstruct(this.localMin, this.localMax, mesh.computeWorldMatrix());
    }
  }

  private sourceOf(output: Output): Source {
    const engine = this.scene.getEngine();
    const sharing = [...this.feeds.values()].find(
      (feed) => feed.output.buffers === output.buffers && feed.output.records === output.records,
    );
    return (
      sharing?.source ??
      (engine.isWebGPU ? new SharedSource(output) : new CopiedSource(engine as Engine, this.simulation, output))
    );
  }
}

/** An app may dispose every mesh of its scene, and one that is disposed would never be ready. */
export function isMeshReady(mesh: Mesh): boolean {
  if (mesh.isDisposed()) return true;
  // Asking starts the compilation.
  const isCompiled = mesh.isReady(true);
  return isAccepted(mesh.material, mesh.subMeshes?.[0]?.effect) && isCompiled;
}
