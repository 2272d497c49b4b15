import { expect, test } from "vitest";
import { usePage } from "../../support/page.js";

const run = usePage();

// Each is a call, the code that it is refused with, and words that the message must hold.
const CASES = [
  ["SiltWorld.CreateAsync(undefined)", "invalid-option", "scene is undefined"],
  ["SiltWorld.CreateAsync(scene, { spacing: NaN })", "invalid-option", "spacing is NaN"],
  ["SiltWorld.CreateAsync(scene, { spacing: -1 })", "invalid-option", "spacing is -1, but must be a number from"],
  ["SiltWorld.CreateAsync(scene, { spaceing: 1 })", "invalid-option", '"spaceing" (given 1). Its options are spacing'],
  ["SiltWorld.CreateAsync(scene, { capacity: 1.5 })", "invalid-option", "capacity is 1.5, but must be a whole"],
  ["SiltWorld.CreateAsync(scene, { capacity: 1e9 })", "capacity-exceeded", "capacity is 1000000000"],
  [
    "SiltWorld.CreateAsync(scene, { bounds: { min: center, max: center } })",
    "invalid-option",
    "bounds.max is (0, 0, 0)",
  ],
  ["SiltWorld.CreateAsync(scene, { autoColliders: 0 })", "invalid-option", "autoColliders is 0"],
  [
    "Substance.Granular({ reposeDegrees: 90 })",
    "invalid-option",
    "reposeDegrees is 90, but must be a number from 0 to 60",
  ],
  ["Substance.Liquid({ viscosity: '1' })", "invalid-option", 'viscosity is "1"'],
  ["Substance.Liquid({ color: 'blue' })", "invalid-option", 'color is "blue"'],
  ["Substance.Liquid({ yieldStress: -1 })", "invalid-option", "yieldStress is -1"],
  ["Substance.Granular({ porosity: 0.1 })", "invalid-option", "porosity is 0.1, but must be a number from 0.3"],
  ["Substance.Granular({ wetness: null })", "invalid-option", "wetness is null"],
  ["world.dryingRate = -1", "invalid-option", "dryingRate is -1"],
  ["world.addVolume({ substance: Substance.Sand, shape, wetness: 50 })", "invalid-option", "wetness is 50"],
  ["world.addVolume({ substance: Substance.Oil, shape, wetness: 1 })", "invalid-option", "left out for a liquid"],
  [
    "world.addVolume({ substance: Substance.Sand, shape, poreLiquid: Substance.Snow })",
    "invalid-option",
    "must be a liquid",
  ],
  [
    "world.addVolume({ substance: Substance.Sand, shape: block(20, 19, 20), poreLiquid: Substance.Oil })",
    "capacity-exceeded",
    "particles",
  ],
  ["world.addEmitter({ substance, node, radius: 0.1, speed: 1, wetness: 2 })", "invalid-option", "wetness is 2"],
  ["world.airTemperature = -300", "invalid-option", "airTemperature is -300"],
  ["Substance.Liquid({ stiffening: 2 })", "invalid-option", "stiffening is 2"],
  ["Substance.Granular({ conversion: { into: 'gas' } })", "invalid-option", 'conversion.into is "gas"'],
  ["Substance.Granular({ conversion: { into: 'air' } })", "invalid-option", "conversion.capacity is undefined"],
  ["world.addVolume({ substance, shape, temperature: 'hot' })", "invalid-option", 'temperature is "hot"'],
  ["world.addVolume({ substance, shape, dye: '#ff0000' })", "invalid-option", "left out for a granular substance"],
  [
    "world.addEmitter({ substance, node, radius: 0.1, speed: 1, temperature: 90, dye: 'red' })",
    "invalid-option",
    'dye is "red"',
  ],
  ["emitter.concentration = -1", "invalid-option", "concentration is -1"],
  ["world.addCollider(ground, { temperature: 90, heatTransfer: -1 })", "invalid-option", "heatTransfer is -1"],
  ["world.addAirJet({ node, radius: 0.02, speed: -1 })", "invalid-option", "speed is -1"],
  ["world.addAirJet({ node: disposed, radius: 0.02, speed: 1 })", "disposed", "node"],
  ["world.addPorousFloor({ node, width: 1, speed: 1 })", "invalid-option", "depth is undefined"],
  ["world.addDust({ moteSize: 1 })", "invalid-option", "moteSize is 1"],
  ["world.addVolume()", "invalid-option", "addVolume is undefined"],
  ["world.addVolume({ substance: 'sand', shape })", "invalid-option", "Substance.Sand"],
  ["world.addVolume({ substance })", "invalid-option", "shape is undefined"],
  ["world.addVolume({ substance, shape: { type: 'cone' } })", "invalid-option", 'shape.type is "cone"'],
  ["world.addVolume({ substance, shape: { ...shape, size: center } })", "invalid-option", "shape.size is (0, 0, 0)"],
  ["world.addVolume({ substance, shape, velocity: [0, 1, 0] })", "invalid-option", "velocity is an array"],
  ["world.addVolume({ substance, shape: { type: 'mesh', mesh: ground } })", "invalid-option", "a closed mesh"],
  [
    "world.addVolume({ substance, shape: { type: 'sphere', center, radius: 500 } })",
    "capacity-exceeded",
    "with a spacing of 4",
  ],
  ["world.addVolume({ substance, shape: block(20, 21, 20) })", "capacity-exceeded", "takes 8400 particles"],
  ["world.addVolume({ substance, shape: block(1e6, 1e-9, 1e6) })", "capacity-exceeded", "particles"],
  ["world.addEmitter({ substance, node, radius: 0, speed: 1 })", "invalid-option", "radius is 0"],
  [
    "world.addEmitter({ substance, node, radius: 50, speed: 1 })",
    "invalid-option",
    "radius is 50, but must be at most",
  ],
  ["world.addEmitter({ substance, node: center, radius: 1, speed: 1 })", "invalid-option", "a mesh or a TransformNode"],
  ["world.addDrain({ shape: { type: 'mesh', mesh: ground } })", "invalid-option", "a closed mesh"],
  ["world.addCollider(node)", "invalid-option", "a mesh with triangles"],
  ["world.addCollider(disposed)", "disposed", '"node"'],
  ["world.addCollider(ground, { friction: -1 })", "invalid-option", "friction is -1"],
  ["world.simulateAsync(Infinity)", "invalid-option", "seconds is Infinity"],
  ["world.timeScale = -1", "invalid-option", "timeScale is -1"],
  ["world.gravity = -9.8", "invalid-option", "gravity is -9.8"],
  ["world.airVelocity = { x: NaN, y: 0, z: 0 }", "invalid-option", "airVelocity is (NaN, 0, 0)"],
  ["SiltWorld.CreateAsync(scene, { quality: 'ultra' })", "invalid-option", 'one of "low", "medium", "high"'],
  ["Substance.Liquid({ opacity: 2 })", "invalid-option", "opacity is 2"],
  ["world.quality = null", "invalid-option", "quality is null"],
  ["world.debugView = 'heat'", "invalid-option", 'debugView is "heat"'],
  ["world.setGrainMesh(Substance.Water, ground)", "invalid-option", "granular"],
  ["world.setGrainMesh(substance, node)", "invalid-option", "a Mesh with triangles"],
  ["world.setGrainMesh(substance, disposed)", "disposed", '"node"'],
  ["SiltWorld.CreateAsync(scene, { unitsPerMeter: 0 })", "invalid-option", "unitsPerMeter is 0"],
  ["world.snapshotInterval = -1", "invalid-option", "snapshotInterval is -1"],
  ["world.addEmitter({ substance, node, radius: 0.1, speed: 1, maxVolume: -1 })", "invalid-option", "maxVolume is -1"],
  ["world.addSensor({ shape, level: 5 })", "invalid-option", "level is 5"],
  ["world.addSensor({ shape, level: { mass: 1, count: 1 } })", "invalid-option", "one of count, mass, volume"],
  ["world.addSensor({ shape, substance: 'sand' })", "invalid-option", 'substance is "sand"'],
  ["world.addSensor({ shape: { ...shape, node: disposed } })", "disposed", "shape.node"],
  ["world.addForceField({ shape, pull: NaN })", "invalid-option", "pull is NaN"],
  ["world.addForceField({ shape, swirl: 1 })", "invalid-option", 'no option "swirl"'],
  ["world.addForceField({ shape: { type: 'mesh', mesh: ground } })", "invalid-option", "for a force field"],
  ["world.addXRColliders({})", "invalid-option", "createDefaultXRExperienceAsync"],
  ["world.raycastAsync({ origin: center, direction: center })", "invalid-option", "ray.direction is (0, 0, 0)"],
  ["world.heightAtAsync(center)", "invalid-option", "x is (0, 0, 0)"],
  ["emitter.readAsync(1)", "invalid-option", "substance is 1"],
  ["emitter.speed = NaN", "invalid-option", "speed is NaN"],
];

test("bad input is refused by name, and leaves the world as it was", async () => {
  const { errors, before, after } = await run(
    async (kit, calls) => {
      const stage = await kit.stageAsync();
      const { world, scene, ground } = stage;
      const [substance, shape, center] = [kit.Substance.Sand, kit.block(2, 2, 2), kit.at(0, 0, 0)];
      const [node, disposed] = [stage.node([0, 9, 0]), stage.node([0, 0, 0])];
      disposed.dispose();
      const emitter = world.addEmitter({ substance: kit.Substance.Water, node, radius: 0.02, speed: 1 });
      const outcomeAsync = async () => {
        await world.simulateAsync(0.1);
        const outcome = [await stage.particlesAsync(), world.stats, world.timeScale];
        world.reset();
        return outcome;
      };
      const before = await outcomeAsync();
      const scope = { ...kit, world, scene, ground, substance, shape, center, node, disposed, emitter };
      const errors = [];
      for (const call of calls) {
        errors.push(
          await kit.errorOf(() => new Function(...Object.keys(scope), `return ${call}`)(...Object.values(scope))),
        );
      }
      return { errors, before, after: await outcomeAsync() };
    },
    CASES.map(([call]) => call),
  );
  CASES.forEach(([call, code, words], i) => {
    expect.soft(errors[i], call).toEqual({ isSiltError: true, code, message: expect.stringContaining(words) });
  });
  expect(after).toEqual(before);
});

test("more grains than the device can hold are refused when sand is added, and water is not", async () => {
  const { water, sand } = await run(async ({ stageAsync, block, Substance, errorOf }) => {
    const { world } = await stageAsync({ capacity: 20_000, grainsPerParticle: 1000 });
    const add = (substance) => errorOf(() => world.addVolume({ substance, shape: block(2, 2, 2) }));
    return { water: await add(Substance.Water), sand: await add(Substance.Sand) };
  });
  expect(water).toBeUndefined();
  expect(sand).toMatchObject({
    code: "capacity-exceeded",
    message: expect.stringContaining("grainsPerParticle of 419"),
  });
});
