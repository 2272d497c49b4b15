// Colliders whose surfaces move, or are not where their nodes are.

import { expect, test } from "vitest";
import { expectWithin } from "../../support/criteria.js";
import { usePage } from "../../support/page.js";

const run = usePage();

test.each(["surfaceVelocity", "animated body"])("a belt carries sand: %s", async (kind) => {
  const { travel, speed, crate = travel } = await run("belt", { kind });
  expectWithin(speed, 0.5, 0.01);
  expectWithin(travel, 0.47, 0.03);
  expectWithin(travel, crate, 0.03);
});

test("surfaceVelocity is in a collider's JSON only when it is set", async () => {
  const [plain, belt, revived] = await run(async ({ stageAsync, vector }) => {
    const stage = await stageAsync({ physics: false });
    const collider = stage.world.addCollider(stage.box([4, 1, 4], [0, 0, 0]));
    const plain = JSON.stringify(collider);
    collider.surfaceVelocity = vector(1, 0, 2);
    return [plain, collider.toJSON(), stage.world.addFromJSON(JSON.stringify(collider)).surfaceVelocity.asArray()];
  });
  expect(plain).not.toContain("surfaceVelocity");
  expect([belt.surfaceVelocity, revived]).toEqual([{ x: 1, y: 0, z: 2 }, [1, 0, 2]]);
});

test("a cup that already moves at 11 m/s keeps what it is filled with", async () => {
  const [count, kept] = await run(async ({ stageAsync, lathe, vector, Substance }) => {
    const stage = await stageAsync({ spacing: 0.01, physics: false, grainsPerParticle: 0 });
    const cup = lathe(stage, [
      [0, 0],
      [2, 0],
      [2, 6],
    ]);
    stage.world.addCollider(cup);
    const moveAsync = async (frames) => {
      for (let frame = 0; frame < frames; frame++) {
        cup.position.x += 11 / 60;
        await stage.world.simulateAsync(1 / 60);
      }
    };
    await moveAsync(3);
    const shape = { type: "cylinder", center: cup.position.add(vector(0, 0.02)), radius: 0.035, height: 0.04 };
    stage.world.addVolume({ substance: Substance.Water, shape, velocity: vector(11) });
    const { length } = await stage.particlesAsync();
    await moveAsync(10);
    const inside = (await stage.particlesAsync()).filter(
      ({ x, y, z }) => Math.hypot(x - cup.position.x / 0.02, z) < 2 && y > 0,
    );
    return [length, inside.length];
  });
  expect(count).toBeGreaterThan(100);
  expect(kept).toBe(count);
});

test("a static body whose mesh is moved holds sand where it holds other bodies", async () => {
  const [sand, box] = await run(async ({ stageAsync, block, D, Substance, min }) => {
    const stage = await stageAsync({ grainsPerParticle: 0 });
    const shelf = stage.box([30, 2, 30], [0, 9, 0], 0);
    const box = stage.box([2, 2, 2], [8, 11, 0], 1);
    stage.world.addVolume({ substance: Substance.Sand, shape: block(4, 2, 4, [0, 10, 0]) });
    await stage.world.simulateAsync(0.1);
    shelf.position.x = 2;
    await stage.world.simulateAsync(0.4);
    return [min((await stage.particlesAsync()).map(({ y }) => y)), box.position.y / D];
  });
  expect([sand, box]).toEqual([expect.closeTo(10.5, 0), expect.closeTo(11, 1)]);
});

test.each(["a morph target at the start", "a morph target later", "refresh"])(
  "sand lies on a sheet that is lowered by %s",
  async (way) => {
    const lowest = await run(async ({ stageAsync, block, B, D, Substance, min }, way) => {
      const stage = await stageAsync({ physics: false, grainsPerParticle: 0 });
      const sheet = B.CreateGround("sheet", { subdivisions: 16, updatable: true }, stage.scene);
      const lowered = sheet.getVerticesData("position").map((value, i) => (i % 3 === 1 ? -5 * D : value));
      const target = new B.MorphTarget("lowered", Number(way.endsWith("start")), stage.scene);
      target.setPositions(lowered);
      sheet.morphTargetManager = new B.MorphTargetManager(stage.scene);
      sheet.morphTargetManager.addTarget(target);
      const collider = stage.world.addCollider(sheet);
      stage.world.addVolume({ substance: Substance.Sand, shape: block(4, 2, 4) });
      await stage.world.simulateAsync(0.1);
      if (way === "refresh") {
        sheet.updateVerticesData("position", lowered);
        collider.refresh();
      } else {
        target.influence = 1;
      }
      await stage.world.simulateAsync(0.4);
      return min((await stage.particlesAsync()).map(({ y }) => y));
    }, way);
    expectWithin(lowest, -4.5, 0.25);
  },
);

test("a skinned collider fits a tapered limb within half a spacing, even at its bent joint", async () => {
  const { leftIn, leftOut } = await run(async ({ stageAsync, block, B, D, Substance }) => {
    const count = async (isBaked) => {
      const stage = await stageAsync({ physics: false, grainsPerParticle: 0 });
      const size = { height: 24 * D, diameterTop: 4 * D, diameterBottom: 12 * D, subdivisions: 12, tessellation: 12 };
      const limb = B.CreateCylinder("limb", { ...size, updatable: true }, stage.scene);
      limb.skeleton = new B.Skeleton("skeleton", "skeleton", stage.scene);
      const knee = new B.Bone("knee", limb.skeleton, new B.Bone("hip", limb.skeleton));
      const shares = [...limb.getVerticesData("position")]
        .filter((_, i) => i % 3 === 1)
        .map((y) => B.Scalar.Clamp(0.5 + y / (12 * D)));
      limb.setVerticesData(
        "matricesIndices",
        shares.flatMap(() => [0, 1, 0, 0]),
      );
      limb.setVerticesData(
        "matricesWeights",
        shares.flatMap((share) => [1 - share, share, 0, 0]),
      );
      if (!isBaked) stage.world.addCollider(limb);
      knee.rotation = new B.Vector3(0, 0, 1.2);
      if (isBaked) {
        limb.skeleton.prepare(true);
        limb.applySkeleton(limb.skeleton).skeleton = null;
        stage.world.addCollider(limb);
      }
      await stage.world.whenReadyAsync();
      // A volume leaves out what lies in a collider.
      stage.world.addVolume({ substance: Substance.Sand, shape: block(22, 24, 14, [-3, -14, 0]) });
      return new Set((await stage.particlesAsync()).map(({ x, y, z }) => [x, y, z].map(Math.floor).join()));
    };
    const [skinned, drawn] = [await count(false), await count(true)];
    return {
      leftIn: skinned.difference(drawn).size,
      leftOut: drawn.difference(skinned).size / (22 * 24 * 14 - drawn.size),
    };
  });
  // Half a spacing all over would be a fifth of its volume.
  expect(leftIn).toBeLessThan(20);
  expect(leftOut).toBeLessThan(0.02);
});
