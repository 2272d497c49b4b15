import { expect, test } from "vitest";
import { SLOW, usePage } from "../../support/page.js";

const run = usePage();

test("a WebGL scene moves as a WebGPU scene does, and looks the same, with or without a pipeline", async () => {
  const [gpu, gl] = await run(async ({ stageAsync, engineAsync, webGLEngine, block, B, SiltWorld, Substance }) => {
    const results = [];
    for (const engine of [await engineAsync(), webGLEngine()]) {
      const stage = await stageAsync({ engine, quality: "medium", grainsPerParticle: 16 });
      const { world, scene } = stage;
      stage.look([0, 16, -24], [0, 2, 0]);
      stage.paint(stage.ground, "#c0c0c0");
      stage.paint(stage.box([3, 3, 3], [5, 7, 0], 0.5), "#c04030");
      world.addVolume({ substance: Substance.Sand, shape: block(6, 6, 6, [-6, 0, 0]) });
      world.addVolume({ substance: Substance.Water, shape: block(7, 5, 7, [5, 0, 0]) });
      await stage.liveAsync(0.1);
      const gridAsync = async () => {
        const picture = await stage.pictureAsync();
        return Array.from({ length: 900 }, (_, i) => picture(0.8 * (i % 30) - 12, 0, 0.5 * Math.floor(i / 30) - 5));
      };
      const plain = await gridAsync();
      new B.DefaultRenderingPipeline("pipeline", true, scene).samples = 4;
      const piped = await gridAsync();
      results.push({
        plain,
        piped,
        particles: await stage.particlesAsync(),
        isSupported: await SiltWorld.IsSupportedAsync(engine),
      });
      scene.dispose();
    }
    return results;
  });
  expect(gl.isSupported).toBe(true);
  expect(gl.particles).toEqual(gpu.particles);
  for (const picture of ["plain", "piped"]) {
    const differences = gl[picture].flatMap((pixel, i) =>
      pixel.map((value, k) => Math.abs(value - gpu[picture][i][k])),
    );
    expect(gl[picture].filter(([r, , b]) => b > r + 20).length).toBeGreaterThan(50);
    expect(gl[picture].filter(([r, , b]) => r > b + 30).length).toBeGreaterThan(100);
    expect(differences.reduce((a, b) => a + b) / differences.length).toBeLessThan(3);
  }
});

test("without WebGPU, a WebGL scene is told so", async () => {
  const result = await run(async ({ createCanvas, errorOf, B, SiltWorld }) => {
    const engine = new B.Engine(createCanvas());
    Object.defineProperty(navigator, "gpu", { value: undefined, configurable: true });
    const answers = [
      await SiltWorld.IsSupportedAsync(engine),
      await errorOf(() => SiltWorld.CreateAsync(new B.Scene(engine))),
    ];
    delete navigator.gpu;
    engine.getRenderingCanvas().remove();
    engine.dispose();
    return answers;
  });
  expect(result).toEqual([
    false,
    { isSiltError: true, code: "unsupported", message: expect.stringContaining("no WebGPU") },
  ]);
});

test("material at rest sends nothing to a WebGL scene", SLOW, async () => {
  const [moving, resting] = await run(async ({ stageAsync, webGLEngine, block, Substance }) => {
    const stage = await stageAsync({ engine: webGLEngine(), quality: "medium" });
    stage.world.addVolume({ substance: Substance.Sand, shape: block(8, 3, 8, [-60, 0, 0]) });
    stage.world.addVolume({ substance: Substance.Water, shape: block(3, 2, 3) });
    const engine = webGLEngine();
    const bytesSentAsync = async () => {
      let bytes = 0;
      for (const name of ["updateDynamicVertexBuffer", "updateDynamicIndexBuffer"])
        engine[name] = (buffer, data, ...rest) => {
          bytes += data.byteLength;
          Object.getPrototypeOf(engine)[name].call(engine, buffer, data, ...rest);
        };
      await stage.liveAsync(0.2);
      delete engine.updateDynamicVertexBuffer;
      delete engine.updateDynamicIndexBuffer;
      return bytes;
    };
    const moving = await bytesSentAsync();
    await stage.world.simulateAsync(12);
    await bytesSentAsync();
    return [moving, await bytesSentAsync()];
  });
  expect(moving).toBeGreaterThan(10_000);
  expect(resting).toBe(0);
});
