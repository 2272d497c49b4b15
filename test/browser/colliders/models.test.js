// Models as artists made them. They are not part of the project: SILT_TEST_MODELS names their folder.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { SLOW, usePage } from "../../support/page.js";

const folder = process.env.SILT_TEST_MODELS;

/** A model as a data URL, with its buffers inside it. */
function modelOf(name) {
  const base64 = (file) => readFileSync(join(folder, file)).toString("base64");
  if (name.endsWith(".glb")) return { url: `data:model/gltf-binary;base64,${base64(name)}`, pluginExtension: ".glb" };
  const gltf = JSON.parse(readFileSync(join(folder, name), "utf8"));
  for (const buffer of gltf.buffers) buffer.uri = `data:application/octet-stream;base64,${base64(buffer.uri)}`;
  return { url: `data:${JSON.stringify(gltf)}`, pluginExtension: ".gltf" };
}

describe.skipIf(!folder)("third-party models", () => {
  const run = usePage();

  test.each([
    { name: "bowl.gltf", substance: "Water", rightHanded: false, scale: [0.45, 0.6, 0.45] },
    { name: "pot_A.gltf", substance: "Water", rightHanded: true, scale: [-0.3, 0.3, 0.3] },
    { name: "pot_A.gltf", substance: "Sand", rightHanded: false, scale: [0.3, 0.3, 0.3] },
    { name: "vehicle-truck-yellow.glb", substance: "Sand", rightHanded: false, scale: [0.4, 0.4, 0.4] },
  ])("$name holds $substance on its visible surface (right-handed: $rightHanded)", async (input) => {
    const { count, gaps } = await run(
      async ({ stageAsync, importAsync, block, at, D, B, Substance }, { model, substance, rightHanded, scale }) => {
        const stage = await stageAsync({ physics: false, rightHanded, grainsPerParticle: 0 });
        const { root } = await importAsync(stage.scene, model);
        root.scaling.multiplyInPlace(new B.Vector3(...scale));
        const top = root.getHierarchyBoundingVectors().max.y / D;
        stage.world.addCollider(root);
        stage.world.addVolume({
          substance: Substance[substance],
          shape: block(4, substance === "Water" ? 3 : 1, 4, [0, top, 0]),
        });
        await stage.world.simulateAsync(1);
        const particles = await stage.particlesAsync();
        const below = ({ x, y, z }) => stage.scene.pickWithRay(new B.Ray(at(x, y, z), B.Vector3.Down()), () => true);
        return {
          count: particles.length,
          gaps: particles.map(below).map(({ hit, distance }) => (hit ? distance / D : 99)),
        };
      },
      { ...input, model: modelOf(input.name) },
    );
    expect(count).toBe(input.substance === "Water" ? 48 : 16);
    expect(Math.min(...gaps)).toBeGreaterThan(0.25);
    expect(Math.min(...gaps)).toBeLessThan(0.75);
    expect(Math.max(...gaps)).toBeLessThan(3);
  });

  test("water that hits a sink's plug does not pass through the basin beside it", SLOW, async () => {
    const { count, lowest } = await run(async ({ stageAsync, importAsync, vector, Substance, D, min }, model) => {
      const stage = await stageAsync({ spacing: 0.05, physics: false });
      stage.world.addCollider((await importAsync(stage.scene, model)).root);
      const node = Object.assign(stage.node([0, 0, 0]), { position: vector(0, 1.45, -0.05) });
      stage.world.addEmitter({ substance: Substance.Water, node, radius: 0.1, speed: 1.5, maxVolume: 0.1 });
      await stage.world.simulateAsync(2.5);
      const particles = await stage.particlesAsync();
      const inside = particles.filter(({ x, z }) => Math.max(Math.abs(x), Math.abs(z)) * D < 0.8);
      return { count: particles.length, lowest: D * min(inside.map(({ y }) => y)) };
    }, modelOf("kitchencounter_sink.gltf"));
    expect(count).toBe(800);
    expect(lowest).toBeGreaterThan(0.6);
  });

  test("a walking fox stirs the sand at its feet, and only there", SLOW, async () => {
    const { near, far, fastest } = await run(
      async ({ stageAsync, importAsync, block, Substance, distance, max }, model) => {
        const stage = await stageAsync({ grainsPerParticle: 0 });
        const { root, animationGroups } = await importAsync(stage.scene, model);
        root.scaling.scaleInPlace(0.006);
        const walk = animationGroups
          .find(({ name }) => name === "Walk")
          .start(true)
          .pause();
        stage.world.addCollider(root);
        stage.world.addVolume({ substance: Substance.Sand, shape: block(30, 2, 36) });
        walk.goToFrame(0);
        await stage.world.simulateAsync(0.3);
        const before = await stage.particlesAsync();
        let fastest = 0;
        for (let frame = 0; frame < 40; frame++) {
          walk.goToFrame(frame);
          await stage.world.simulateAsync(1 / 60);
          fastest = max([fastest, ...(await stage.particlesAsync()).map(({ speed }) => speed)]);
        }
        const moved = (await stage.particlesAsync()).filter((particle, i) => distance(particle, before[i]) > 1);
        const starts = new Map(before.map((particle) => [particle.id, particle]));
        const far = moved.filter(({ id }) => Math.abs(starts.get(id).x) > 9).length;
        return { near: moved.length - far, far, fastest };
      },
      modelOf("Fox.glb"),
    );
    expect(near).toBeGreaterThan(40);
    expect(far).toBe(0);
    expect(fastest).toBeLessThan(6);
  });
});
