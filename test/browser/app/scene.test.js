import { expect, test } from "vitest";
import { usePage } from "../../support/page.js";

const run = usePage();

test("the scene's extents hold the material, before and after it is drawn, and nothing more", async () => {
  const extents = await run(async ({ stageAsync, block, D, Substance }) => {
    const stage = await stageAsync({ physics: false });
    stage.world.addVolume({ substance: Substance.Water, shape: block(4, 4, 4, [100, 0, 0]) });
    stage.world.addVolume({ substance: Substance.Sand, shape: block(4, 4, 4, [110, 0, 0]) });
    const measure = () => Object.values(stage.scene.getWorldExtends()).map(({ x }) => x / D);
    const before = measure();
    await stage.pictureAsync();
    for (const mesh of stage.scene.meshes) mesh.refreshBoundingInfo();
    return [before, measure()];
  });
  for (const [min, max] of extents) expect([min > 93 && min <= 98, max >= 112 && max < 117]).toEqual([true, true]);
});

test("picks and physics rays pass through the material, until the app asks that they hit it", async () => {
  const [off, on, offAgain] = await run(async ({ stageAsync, block, at, vector, B, D, Substance }) => {
    const stage = await stageAsync();
    const { scene, world } = stage;
    world.addVolume({ substance: Substance.Sand, shape: block(10, 6, 10, [50, 10, 0]) });
    world.addVolume({ substance: Substance.Water, shape: block(10, 4, 10, [70, 0, 0]) });
    await stage.pictureAsync();
    await world.simulateAsync(0.01);
    const engine = scene.getPhysicsEngine();
    const cast = (from, direction) => {
      const ray = new B.Ray(at(...from), vector(...direction), 1);
      const end = ray.origin.add(ray.direction);
      const [plain, chosen] = [scene.pickWithRay(ray), scene.pickWithRay(ray, () => true)];
      const physical = engine.raycast(ray.origin, end);
      const distances = [plain.distance, chosen.distance, physical.hitDistance];
      return {
        name: plain.pickedMesh?.name,
        distances: distances.map((each) => each / D),
        up: plain.getNormal(true)?.y,
      };
    };
    return [false, true, false].map((value) => {
      world.isPickable = world.stopsPhysicsRays = value;
      world.filterMembershipMask = 1;
      const list = [];
      engine.raycastToRef(at(50, 30, 0), at(50, -1, 0), list);
      return {
        sand: cast([50, 30, 0], [0, -1, 0]),
        water: cast([70, 30, 0], [0, -1, 0]),
        side: cast([50, 13, -20], [0, 0, 1]),
        under: cast([50, 5, -20], [0, 0, 1]),
        list: list.map(({ body }) => Boolean(body)),
        masked: engine.raycast(at(50, 30, 0), at(50, -1, 0), { collideWith: 2 }).hitDistance / D,
      };
    });
  });
  const hit = (name, distance, tolerance = 0.6) => ({
    name,
    distances: Array(3).fill(expect.toSatisfy((value) => Math.abs(value - distance) < tolerance)),
  });
  for (const each of [off, offAgain])
    expect(each).toMatchObject({ sand: hit("ground", 30), water: hit("ground", 30), list: [true] });
  expect(on).toMatchObject({
    sand: { ...hit("silt sand", 14), up: expect.closeTo(1, 1) },
    water: hit("silt liquid", 26),
    side: hit("silt sand", 15, 2),
    under: { distances: [0, 0, 0] },
    list: [false, true],
    masked: expect.closeTo(30, 0),
  });
});

test.each(["meshes", "meshes with their materials", "every material"])(
  "material is drawn after the app has disposed %s",
  async (what) => {
    const [sand, water] = await run(async ({ stageAsync, block, Substance }, what) => {
      const stage = await stageAsync({ physics: false });
      const { scene, world } = stage;
      stage.look([0, 3, -30], [0, 3, 0]);
      scene.clearColor.set(1, 1, 1, 1);
      const fill = (y) => {
        world.addVolume({ substance: Substance.Sand, shape: block(5, 5, 5, [-5, y, 0]) });
        world.addVolume({ substance: Substance.Water, shape: block(5, 5, 5, [5, y, 0]) });
      };
      fill(-6);
      await stage.pictureAsync();
      const list = what === "every material" ? scene.materials : scene.meshes;
      while (list.length > 0) list[0].dispose(false, what !== "meshes");
      fill(1);
      const picture = await stage.pictureAsync();
      return [picture(-5, 3, 0), picture(5, 3, 0)];
    }, what);
    expect([sand[0] > sand[2] + 10, water[2] > water[0] + 10]).toEqual([true, true]);
  },
);

test("exports and serialised scenes hold the app's meshes and materials alone", async () => {
  const result = await run(async ({ stageAsync, block, GLTF2Export, B, Substance }) => {
    const stage = await stageAsync({ quality: "medium" });
    const { scene, world } = stage;
    stage.look([0, 3, -30], [0, 3, 0]);
    stage.paint(stage.ground, "#808080");
    new B.ShadowGenerator(64, scene.getLightByName("sun")).addShadowCaster(stage.ground);
    world.addVolume({ substance: Substance.Sand, shape: block(3, 3, 3, [-5, 0, 0]) });
    world.addVolume({ substance: Substance.Water, shape: block(3, 3, 3, [5, 0, 0]) });
    await stage.pictureAsync();
    // The exporter warns of these lights.
    const { files } = await GLTF2Export.GLTFAsync(scene, "scene", {
      shouldExportNode: (node) => !(node instanceof B.Light),
    });
    const { meshes, materials } = JSON.parse(files["scene.gltf"]);
    const saved = B.SceneSerializer.Serialize(scene);
    const painted = saved.materials.filter(({ name }) => name !== "default material");
    return [meshes, materials, saved.meshes, painted, saved.geometries.vertexData].map(({ length }) => length);
  });
  expect(result).toEqual([1, 1, 1, 1, 1]);
});

test.each([
  ["Scene", "_activeMeshesFrozen"],
  ["WebGPUEngine", "_rttRenderPassWrapper"],
  ["HavokPlugin", "_bodies"],
])("a Babylon without %s.%s is refused by that name", async (owner, name) => {
  const error = await run(
    async ({ stageAsync, errorOf, SiltWorld }, [owner, name]) => {
      const { scene } = await stageAsync();
      const object = {
        Scene: scene,
        WebGPUEngine: scene.getEngine(),
        HavokPlugin: scene.getPhysicsEngine().getPhysicsPlugin(),
      }[owner];
      const value = object[name];
      delete object[name];
      const error = await errorOf(() => SiltWorld.CreateAsync(scene));
      object[name] = value;
      return error;
    },
    [owner, name],
  );
  expect(error).toMatchObject({ code: "unsupported", message: expect.stringContaining(`${owner}.${name},`) });
});

test.each([false, true])(
  "an engine can be disposed while a world is being made for it (WebGL: %s)",
  async (isWebGL) => {
    const codes = await run(async ({ createCanvas, createEngineAsync, errorOf, B, SiltWorld }, isWebGL) => {
      const codes = [];
      for (const milliseconds of [undefined, 30]) {
        const canvas = createCanvas();
        const engine = isWebGL ? new B.Engine(canvas) : await createEngineAsync(canvas);
        const made = errorOf(() => SiltWorld.CreateAsync(new B.Scene(engine), { capacity: 64 }));
        if (milliseconds) await new Promise((resolve) => setTimeout(resolve, milliseconds));
        engine.dispose();
        canvas.remove();
        codes.push((await made)?.code);
      }
      return codes;
    }, isWebGL);
    expect(codes).toEqual(["disposed", "disposed"]);
  },
);
