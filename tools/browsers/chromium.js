// Finds or installs Chrome or Chromium, and starts it with WebGPU.

import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Browser, detectBrowserPlatform, getInstalledBrowsers, install, resolveBuildId } from "@puppeteer/browsers";
import puppeteer from "puppeteer-core";

const cacheDir = fileURLToPath(new URL("../../.cache/browsers", import.meta.url));
const isRoot = process.getuid?.() === 0;

const QUIET = [
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];
const SOFTWARE = [
  "--enable-features=Vulkan",
  "--use-vulkan=swiftshader",
  "--use-webgpu-adapter=swiftshader",
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
];
const HARDWARE = process.platform === "linux" ? ["--enable-gpu", "--enable-features=Vulkan"] : ["--enable-gpu"];

export function onPath(name) {
  return (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name));
}

async function findAsync() {
  const windowsFolders = [process.env.PROGRAMFILES, process.env["PROGRAMFILES(X86)"], process.env.LOCALAPPDATA];
  return [
    ...["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"].flatMap(onPath),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    ...windowsFolders.filter(Boolean).map((folder) => join(folder, "Google", "Chrome", "Application", "chrome.exe")),
    ...(await getInstalledBrowsers({ cacheDir })).map(({ executablePath }) => executablePath),
  ].find((path) => existsSync(path));
}

async function installAsync() {
  console.log("No Chrome or Chromium was found. Installing one.");
  if (isRoot && onPath("apt-get").some((path) => existsSync(path))) {
    const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
    execSync("apt-get update && apt-get install --yes chromium", { stdio: "inherit", env });
  } else {
    const buildId = await resolveBuildId(Browser.CHROME, detectBrowserPlatform(), "stable");
    await install({ browser: Browser.CHROME, buildId, cacheDir });
  }
}

export async function chromiumPathAsync() {
  const given = process.env.CHROME_PATH;
  if (given && !existsSync(given)) throw new Error(`CHROME_PATH is ${given}, and there is no such file.`);
  let cause;
  const path = given || (await findAsync()) || (await installAsync().then(findAsync, (error) => void (cause = error)));
  if (path) return path;
  throw new Error(
    "Chrome or Chromium is needed, and could not be installed. Install one (on Debian: sudo apt-get install chromium), " +
      "or set CHROME_PATH to its executable.",
    { cause },
  );
}

/**
 * Starts a browser on the machine's GPU, or on SwiftShader if there is none or SILT_SOFTWARE_GPU is set.
 * WebGPU exists only in a secure context, so the adapter is asked for from `probeUrl`, on the loopback address.
 */
export async function launchAsync(probeUrl) {
  const executablePath = await chromiumPathAsync();
  const start = (flags) =>
    puppeteer.launch({
      executablePath,
      protocolTimeout: 0,
      args: ["--enable-unsafe-webgpu", ...flags, ...QUIET, ...(isRoot ? ["--no-sandbox"] : [])],
    });
  if (!process.env.SILT_SOFTWARE_GPU) {
    const browser = await start(HARDWARE);
    const page = await browser.newPage();
    await page.goto(probeUrl);
    const hasGpu = await page.evaluate(
      async () => (await navigator.gpu?.requestAdapter())?.info.isFallbackAdapter === false,
    );
    await page.close();
    if (hasGpu) return browser;
    await browser.close();
  }
  return start(SOFTWARE);
}
