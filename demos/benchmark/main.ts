import { Effect, WebGPUEngine } from "@babylonjs/core";
import { Substance } from "babylonjs-silt";
import { copyAsync } from "../shell/clipboard.js";
import { element } from "../shell/page.js";
import { searchAsync, type Trial } from "./search.js";
import { describe, markdownOf } from "./table.js";
import { Tank, type Load } from "./tank.js";

const RATES = [60, 90];
const LOADS: Record<string, Load> = {
  Water: { substance: Substance.Water, grainsPerParticle: 0 },
  "Sand, 64 grains each": { substance: Substance.Sand, grainsPerParticle: 64 },
  "Sand, 8 grains each": { substance: Substance.Sand, grainsPerParticle: 8 },
};
/** What WebGPU's default limits have room for. */
const MAX_PARTICLES = 1_000_000;
const MAX_GRAINS = 2 ** 23;
const MIN_PARTICLES = 500;
const ON_GPU = { width: 1920, height: 1080, quality: "medium", first: 16_000 } as const;
const ON_SOFTWARE = { width: 320, height: 180, quality: "low", first: MIN_PARTICLES } as const;

const start = element<HTMLButtonElement>("#start");
const output = element("#results code");
const say = (text: string): void => void (element("#status").textContent = text);

async function runAsync(tank: Tank, first: number, heading: string): Promise<void> {
  const rows = [["Scene", ...RATES.map((rate) => `${rate} frames a second`)]];
  for (const [name, load] of Object.entries(LOADS)) {
    const row = rows[rows.push([name]) - 1];
    const most = Math.min(MAX_PARTICLES, MAX_GRAINS / load.grainsPerParticle);
    for (const rate of RATES) {
      const tryAsync = async (particles: number): Promise<Trial> => {
        say(`${name}: trying ${particles.toLocaleString("en")} particles at ${rate} frames a second…`);
        return tank.timeAsync(load, particles, rate);
      };
      row.push(describe(await searchAsync(tryAsync, 1000 / rate, { least: MIN_PARTICLES, first, most }), 1000 / rate));
      output.textContent = `${heading}\n\n${markdownOf(rows)}`;
      element("#results").hidden = false;
    }
  }
  say("Done.");
}

async function openAsync(): Promise<void> {
  const adapter = await navigator.gpu?.requestAdapter({ powerPreference: "high-performance" });
  if (!adapter) return say("Silt needs WebGPU, and this browser does not offer it.");
  const { vendor, architecture, description, isFallbackAdapter } = adapter.info;
  const { width, height, quality, first } = isFallbackAdapter ? ON_SOFTWARE : ON_GPU;
  const engine = new WebGPUEngine(element("canvas"), {
    antialias: !isFallbackAdapter,
    powerPreference: "high-performance",
  });
  await engine.initAsync();
  engine.setSize(width, height);
  // The runs share their shaders, which would otherwise go with each world.
  Effect.PersistentMode = true;
  const tank = await Tank.CreateAsync(engine, quality);

  const name = description || `${vendor} ${architecture}`;
  const heading = `${name}${isFallbackAdapter ? " (software)" : ""}, ${width} × ${height}, ${quality} quality\n${navigator.userAgent}`;
  const copy = element("#copy");
  copy.onclick = async () => (copy.textContent = await copyAsync(output.textContent, output));
  start.onclick = async () => {
    start.disabled = true;
    copy.textContent = "Copy";
    await runAsync(tank, first, heading).catch(fail);
    start.disabled = false;
  };
  start.disabled = false;
  say(isFallbackAdapter ? "No GPU was found, so this will time a software adapter." : `Ready on ${name}.`);
}

function fail(error: unknown): void {
  say(String(error));
  console.error(error);
}

openAsync().catch(fail);
