import { Engine, Logger } from "@babylonjs/core";
import { SiltError, Substance } from "babylonjs-silt";
import { compileAsync } from "../../plugin/gpu/compile.ts";
import { createCanvas, createEngineAsync, engineAsync } from "./engine.js";
import { block, stageAsync } from "./stage.js";

const FILES = import.meta.glob(["../../shaders/**/*.wgsl", "!../../shaders/render/**"], { eager: true });

/** Compiles every entry point of every compute shader. Gives how many there are, and the messages of those refused. */
export async function compileAllAsync() {
  const shaders = Object.values(FILES).flatMap((file) => file.default ?? []);
  const device = (await engineAsync())._device;
  const results = await Promise.allSettled(shaders.map((shader) => compileAsync(device, [shader])));
  return {
    entryPoints: shaders.flatMap(({ entryPoints }) => entryPoints).length,
    refusals: results.flatMap(({ reason }) => reason?.message ?? []),
  };
}

const USES = {
  sand: { substance: Substance.Sand },
  water: { substance: Substance.Water },
  dye: { substance: Substance.Water, dye: "#ff0000" },
};

/**
 * Has the browser refuse every shader with some text in it, on an engine of its own, by spoiling the line after that.
 * Gives the error with which a world then fails to get ready, and what Silt logs.
 */
export async function refusedShaderAsync({ file, text = `// ${file}\n`, use, isWebGL }) {
  const spoil = (code) => code.replace(text, `${text} SPOILT `);
  const [{ createShaderModule }, { shaderSource }] = [GPUDevice.prototype, WebGL2RenderingContext.prototype];
  const [canvas, logged, { Error: logError }] = [createCanvas(), [], Logger];
  const engine = isWebGL ? new Engine(canvas) : await createEngineAsync(canvas);
  GPUDevice.prototype.createShaderModule = function (descriptor) {
    // Babylon's own faults would otherwise reach the console.
    this.pushErrorScope("validation");
    const module = createShaderModule.call(this, { ...descriptor, code: spoil(descriptor.code) });
    void this.popErrorScope();
    return module;
  };
  WebGL2RenderingContext.prototype.shaderSource = function (shader, code) {
    shaderSource.call(this, shader, spoil(code));
  };
  Logger.Error = (message) => logged.push(message);
  try {
    const stage = await stageAsync({ engine, physics: false, capacity: 64 });
    stage.world.addVolume({ ...USES[use], shape: block(2, 2, 2) });
    await stage.world.whenReadyAsync();
    return {};
  } catch (error) {
    if (!(error instanceof SiltError)) throw error;
    return {
      error: { code: error.code, message: error.message },
      logged: logged.filter((line) => /Silt's/.test(line)),
    };
  } finally {
    Object.assign(GPUDevice.prototype, { createShaderModule });
    Object.assign(WebGL2RenderingContext.prototype, { shaderSource });
    engine.dispose();
    canvas.remove();
    Logger.Error = logError;
  }
}
