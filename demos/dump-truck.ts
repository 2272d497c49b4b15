import {
  CreateIcoSphere,
  ImportMeshAsync,
  Mesh,
  PhysicsAggregate,
  PhysicsShapeType,
  Quaternion,
  Scalar,
  Vector3,
} from "@babylonjs/core";
import "@babylonjs/loaders/glTF/2.0/index.js";
import { SiltWorld, Substance } from "babylonjs-silt";
import truckUrl from "../assets/dump-truck.glb?url";
import type { Yard } from "./yard.js";

const BASIN = new Vector3(0.8, 0, 0.05);
const BASIN_WIDTH = 0.6;

/** A truck tips its load of sand, beside a basin in which a crate floats and a stone sinks. */
export async function dumpTruckAsync(yard: Yard, spacing: number): Promise<SiltWorld> {
  const world = await SiltWorld.CreateAsync(yard.scene, { spacing });
  await addTruckAsync(yard, world);
  addBasin(yard, world);
  return world;
}

async function addTruckAsync(yard: Yard, world: SiltWorld): Promise<void> {
  const { meshes } = await ImportMeshAsync(truckUrl, yard.scene);
  const [truck] = meshes;
  for (const mesh of meshes) yard.show(mesh);
  const bed = yard.scene.getTransformNodeByName("bed")!;

  // Driven by the world's time, which is slower than the clock's on a slow device.
  const drive = (): void => {
    const ease = (start: number, end: number): number =>
      Scalar.SmoothStep(0, 1, (world.stats.time - start) / (end - start));
    bed.rotationQuaternion = Quaternion.RotationAxis(Vector3.Forward(), 0.95 * (ease(0.5, 4) - ease(7, 10)));
    truck.position.x = -0.5 - 0.35 * ease(3.5, 7);
  };
  drive();
  yard.scene.onBeforePhysicsObservable.add(drive);

  world.addCollider(truck, { friction: 0.4 });
  world.addVolume({
    substance: Substance.Sand,
    shape: { type: "box", node: bed, center: new Vector3(0.33, 0.125, 0), size: new Vector3(0.54, 0.21, 0.4) },
  });
}

function addBasin(yard: Yard, world: SiltWorld): void {
  // Physics bodies are colliders without being asked.
  const solid = (mesh: Mesh, type: PhysicsShapeType, mass: number): unknown =>
    new PhysicsAggregate(mesh, type, { mass });
  const inBasin = (x: number, y: number, z: number): Vector3 => BASIN.add(new Vector3(x, y, z));

  for (const side of [-0.32, 0.32]) {
    solid(yard.box(new Vector3(0.04, 0.24, 0.6), inBasin(side, 0.12, 0), "#d8d4ca"), PhysicsShapeType.BOX, 0);
    solid(yard.box(new Vector3(0.68, 0.24, 0.04), inBasin(0, 0.12, side), "#d8d4ca"), PhysicsShapeType.BOX, 0);
  }
  solid(yard.box(new Vector3(0.6, 0.02, 0.6), inBasin(0, 0.01, 0), "#d8d4ca"), PhysicsShapeType.BOX, 0);
  world.addVolume({
    substance: Substance.Water,
    shape: { type: "box", center: inBasin(0, 0.11, 0), size: new Vector3(BASIN_WIDTH, 0.18, BASIN_WIDTH) },
  });

  const crate = createCrate(yard, new Vector3(0.18, 0.12, 0.18));
  crate.position = inBasin(-0.1, 0.32, -0.06);
  crate.rotation.set(0.2, 0.5, 0.1);
  solid(crate, PhysicsShapeType.BOX, 1.5);

  const stone = yard.show(CreateIcoSphere("stone", { radius: 0.065, radiusY: 0.05, subdivisions: 2 }), "#55524e");
  stone.position = inBasin(0.13, 0.36, 0.14);
  solid(stone, PhysicsShapeType.CONVEX_HULL, 2.3);
}

function createCrate(yard: Yard, size: Vector3): Mesh {
  const crate = yard.box(size, Vector3.Zero(), "#b98246");
  crate.name = "crate";
  for (const side of [-1, 1]) {
    const batten = (extent: Vector3, center: Vector3): unknown =>
      yard.box(size.multiply(extent), size.multiply(center).scale(side), "#7d5229").setParent(crate);
    batten(new Vector3(0.14, 1.05, 1.04), new Vector3(0.45, 0, 0));
    batten(new Vector3(1.03, 1.04, 0.14), new Vector3(0, 0, 0.445));
  }
  return crate;
}
