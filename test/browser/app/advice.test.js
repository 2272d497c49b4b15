import { expect, test } from "vitest";
import { usePage } from "../../support/page.js";

const run = usePage();

const cube = (size) => ({ type: "box", size: { x: size, y: size, z: size } });

/** Makes a world with some options, and adds a volume or an emitter to it twice. Gives what Silt said. */
const tryAsync = (options, { substance = "Water", shape, emitter, seconds, hasFloor = true }) =>
  run(
    async (
      { stageAsync, errorOf, vector, B, Substance },
      { options, substance, shape, emitter, seconds, hasFloor },
    ) => {
      const [said, { Warn }] = [[], B.Logger];
      B.Logger.Warn = (message) => said.push(message);
      const error = await errorOf(async () => {
        const stage = await stageAsync({ physics: false, ...options });
        const floor = B.CreateGround("floor", {}, stage.scene);
        floor.position.y = -0.5;
        if (hasFloor) stage.world.addCollider(floor);
        const common = { substance: Substance[substance] };
        if (shape) stage.world.addVolume({ ...common, shape: { ...shape, center: vector() } });
        else for (const x of [0, 9]) stage.world.addEmitter({ ...common, node: stage.node([x, 0, 0]), ...emitter });
        if (seconds) await stage.world.simulateAsync(seconds);
      });
      B.Logger.Warn = Warn;
      return error ? [...said, error.message] : said;
    },
    { options, substance, shape, emitter, seconds, hasFloor },
  );

/** Each set of options that a message advises. */
function adviceIn(message) {
  const advice = message.slice(message.indexOf("Create the world with"));
  return [...advice.matchAll(/(\w+) of ([\d.]*\d)/g)].map(([, name, value]) => ({ [name]: Number(value) }));
}

test.each([
  ["185 million particles", {}, { shape: cube(11.4) }, 1],
  ["a little more than fits", { capacity: 1000 }, { shape: { type: "sphere", radius: 0.13 } }, 2],
  [
    "a thin sheet that does not fit",
    { capacity: 5000 },
    { shape: { type: "box", size: { x: 1.5, y: 0.014, z: 1.5 } } },
    2,
  ],
  ["more sand than has room for grains", {}, { substance: "Sand", shape: cube(1.3) }, 1],
  ["more grains than fit", { capacity: 200_000 }, { substance: "Sand", shape: cube(0.1) }, 2],
  ["a volume far smaller than a particle", { spacing: 0.2 }, { shape: cube(0.06) }, 1],
  [
    "a puddle far thinner than a particle",
    { capacity: 50_000 },
    { shape: { type: "box", size: { x: 2, y: 0.005, z: 2 } } },
    1,
  ],
  ["a tap far narrower than a particle", { spacing: 0.1 }, { emitter: { radius: 0.008, speed: 1 } }, 1],
  ["a tap that fills the world at once", { spacing: 0.002 }, { emitter: { radius: 0.02, speed: 1 } }, 1],
])("each piece of advice works, for %s", async (_, options, request, count) => {
  const said = await tryAsync(options, request);
  expect(said).toHaveLength(1);
  const choices = adviceIn(said[0]);
  expect(choices).toHaveLength(count);
  for (const choice of choices) expect(await tryAsync({ ...options, ...choice }, request)).toEqual([]);
});

test("a spacing too fine for real time is warned of, and the advised one is not", async () => {
  const request = { emitter: { radius: 0.001, speed: 4, maxVolume: 2e-7 }, seconds: 0.13 };
  const said = await tryAsync({ spacing: 0.0007 }, request);
  expect(said).toEqual([expect.stringContaining("cannot keep real time")]);
  expect(await tryAsync(adviceIn(said[0])[0], request)).toEqual([]);
});

test("the widest nozzle that is advised is accepted", async () => {
  for (const capacity of [100, 1234, 8192]) {
    const [message] = await tryAsync({ capacity }, { emitter: { radius: 100, speed: 0 } });
    const radius = Number(/at most ([\d.]+)/.exec(message)[1]);
    expect(await tryAsync({ capacity }, { emitter: { radius, speed: 0 } })).toEqual([]);
  }
});

test("material that falls with no collider beneath it is warned of once, and addCollider cures it", async () => {
  const request = { shape: cube(0.04), seconds: 2.2 };
  const said = await tryAsync({}, { ...request, hasFloor: false });
  expect(said).toEqual([expect.stringMatching(/no collider beneath.*addCollider/)]);
  expect(await tryAsync({}, request)).toEqual([]);
});
