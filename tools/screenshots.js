// Takes the pictures in docs/images from the gallery: one for each demo, and the animation "pour".
//
//   npm run screenshots -- [names…] [--coarsen 2] [--width 1200] [--out folder]

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import sharp from "sharp";
import { advanceAsync, drawAsync, serveGalleryAsync, takeOverAsync } from "../test/support/gallery.js";
import { launchAsync } from "./browsers/chromium.js";
import { openPageAsync } from "./browsers/page.js";

const ASPECT = 16 / 10;
const STILL = { maxBytes: 100_000 };
const ANIMATION = { name: "pour", id: "dump-truck", start: 1.3, frames: 40, fps: 15, scale: 0.6, maxBytes: 700_000 };

const { values: options, positionals: names } = parseArgs({
  allowPositionals: true,
  options: {
    // A factor on each demo's spacing for a GPU.
    coarsen: { type: "string", default: "1" },
    width: { type: "string", default: "1200" },
    out: { type: "string", default: fileURLToPath(new URL("../docs/images", import.meta.url)) },
  },
});
for (const name of ["coarsen", "width"]) {
  if (!(Number(options[name]) > 0)) throw new Error(`--${name} is ${options[name]}. Give a positive number.`);
}

const server = await serveGalleryAsync();
const browser = await launchAsync(server.url);
try {
  const demos = await listDemosAsync();
  const known = [...demos.keys(), ANIMATION.name];
  const unknown = names.find((name) => !known.includes(name));
  if (unknown) throw new Error(`There is no picture named ${unknown}. Choose from ${known.join(", ")}.`);
  mkdirSync(options.out, { recursive: true });
  for (const name of names.length > 0 ? names : known) {
    await (name === ANIMATION.name ? filmAsync(demos.get(ANIMATION.id)) : photographAsync(demos.get(name)));
  }
} finally {
  await browser.close();
  await server.closeAsync();
}

async function listDemosAsync() {
  const { page } = await openPageAsync(browser, `${server.url}?paused`);
  await page.waitForFunction("window.gallery", { timeout: 120_000 });
  const demos = await page.evaluate(() =>
    window.gallery.catalog.map(({ id, demo, pictureTime }) => [id, { id, spacing: demo.spacing.gpu, pictureTime }]),
  );
  await page.close();
  return new Map(demos);
}

async function photographAsync(demo) {
  const [picture] = await captureAsync(demo, Number(options.width), [demo.pictureTime]);
  await saveAsync(`${demo.id}.jpg`, STILL.maxBytes, (quality) => sharp(picture).jpeg({ quality, mozjpeg: true }));
}

async function filmAsync(demo) {
  const { name, start, frames, fps, scale, maxBytes } = ANIMATION;
  const steps = [start, ...Array(frames - 1).fill(1 / fps)];
  const pictures = await captureAsync(demo, Math.round(scale * Number(options.width)), steps);
  const delay = pictures.map((_, i) => (i === frames - 1 ? 800 : Math.round(1000 / fps)));
  await saveAsync(`${name}.webp`, maxBytes, (quality) =>
    sharp(pictures, { join: { animated: true } }).webp({ quality, delay, loop: 0 }),
  );
}

/** Returns a PNG after each of some steps, given in seconds. */
async function captureAsync({ id, spacing }, width, steps) {
  const url = `${server.url}?paused&quality=high&spacing=${spacing * Number(options.coarsen)}#${id}`;
  const { page, problems } = await openPageAsync(browser, url, { width, height: Math.round(width / ASPECT) });
  await page.addStyleTag({ content: "header, footer, #source, #panel { display: none !important }" });
  await takeOverAsync(page, id);
  const pictures = [];
  for (const seconds of steps) {
    await advanceAsync(page, seconds);
    await drawAsync(page);
    pictures.push(Buffer.from(await page.screenshot()));
  }
  await page.close();
  if (problems.length > 0) throw new Error(problems.join("\n"));
  return pictures;
}

/** Writes a file at the best quality that fits. */
async function saveAsync(file, maxBytes, encode) {
  for (let quality = 88; quality > 20; quality -= 6) {
    const bytes = await encode(quality).toBuffer();
    if (bytes.length > maxBytes) continue;
    writeFileSync(join(options.out, file), bytes);
    return console.log(`${file}: ${Math.round(bytes.length / 1000)} kB at quality ${quality}`);
  }
  throw new Error(`${file} does not fit in ${maxBytes / 1000} kB. Give a smaller --width.`);
}
