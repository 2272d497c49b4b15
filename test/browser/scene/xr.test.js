// WebXR, in the iwer emulator: a stereo headset with two controllers, or two hands.

import { expect, test } from "vitest";
import { expectWithin } from "../../support/criteria.js";
import { SLOW, usePage } from "../../support/page.js";

const run = usePage();

test("each eye sees sand and water where they are, from its own place", SLOW, async () => {
  const eyes = await run(async ({ inHeadsetAsync, block, Substance }) =>
    inHeadsetAsync({ quality: "medium", grainsPerParticle: 16 }, async ({ stage, device, eyesAsync }) => {
      stage.world.paused = true;
      // Wide enough that what one eye sees would be plainly wrong for the other.
      device.ipd = 0.2;
      stage.world.addVolume({ substance: Substance.Sand, shape: block(5, 5, 5, [0, 6, -20]) });
      stage.world.addVolume({ substance: Substance.Water, shape: block(5, 5, 8, [0, -4, -20]) });
      return (await eyesAsync()).map((eye) => [
        eye(0, 8.5, -18),
        eye(0, -1.5, -16),
        eye(7, 8.5, -18),
        eye(-7, -1.5, -16),
      ]);
    }),
  );
  const name = ([r, , b]) => (r > b + 10 ? "sand" : b > r + 25 ? "water" : "nothing");
  expect(eyes.map((pixels) => pixels.map(name))).toEqual(Array(2).fill(["sand", "water", "nothing", "nothing"]));
});

test("a controller feels the sand on its tool, and it and a tracked hand are solid, until the session ends", async () => {
  const result = await run(async ({ inHeadsetAsync, block, D, Substance }) =>
    inHeadsetAsync({ grainsPerParticle: 0 }, async ({ stage, device, xr, framesAsync }) => {
      const { world } = stage;
      world.addCollider(stage.box([200, 1, 200], [0, -100, 0]));
      const colliders = world.addXRColliders(xr, { hapticForce: 20 });
      stage.world.paused = true;
      const roomAtAsync = async (node) => {
        world.reset();
        world.addVolume({
          substance: Substance.Water,
          shape: { type: "sphere", center: node.absolutePosition.clone(), radius: D },
        });
        return (await world.readParticlesAsync()).count;
      };
      device.controllers.right.position.set(0.3, 0, -0.4);
      await framesAsync(3);
      const controller = xr.input.controllers.find(({ inputSource }) => inputSource.handedness === "right");
      const atGrip = await roomAtAsync(controller.grip);

      const pulses = [];
      controller.inputSource.gamepad.hapticActuators[0].pulse = (strength) => pulses.push(strength);
      const tray = stage.box([16, 1, 16], [-5, -0.5, -20]).setParent(controller.grip);
      world.reset();
      world.addVolume({ substance: Substance.Sand, shape: block(5, 2, 5, [-5, 0, -20]) });
      await world.simulateAsync(0.8);
      const force = colliders.forceOn(controller).y;
      const pulse = pulses.splice(0).at(-1);
      await framesAsync(2);
      const pulsesWhilePaused = pulses.length;
      tray.setParent(null);
      await world.simulateAsync(0.2);
      const dropped = Math.max(...(await stage.particlesAsync()).map(({ y }) => y));

      device.primaryInputMode = "hand";
      await framesAsync(4);
      const hand = xr.baseExperience.featuresManager.getEnabledFeature("xr-hand-tracking").getHandByHandedness("right");
      const knuckle = {
        absolutePosition: hand.getJointMesh("middle-finger-phalanx-proximal").absolutePosition.clone(),
      };
      const atKnuckle = await roomAtAsync(knuckle);
      await xr.baseExperience.exitXRAsync();
      return { atGrip, force, pulse, pulsesWhilePaused, dropped, atKnuckle, afterwards: await roomAtAsync(knuckle) };
    }),
  );
  const weight = 50 * 0.012 * 9.81;
  expect([result.atGrip, result.pulsesWhilePaused]).toEqual([0, 0]);
  expectWithin(result.force, -weight, 0.03 * weight);
  expectWithin(result.pulse, weight / 20, 0.02);
  expect(result.dropped).toBeLessThan(-4);
  expect(result.atKnuckle).toBeLessThan(result.afterwards / 2);
});
