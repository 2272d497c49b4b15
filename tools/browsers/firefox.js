// Finds Firefox, and starts it with WebGPU. `.ci/install-firefox` installs what this needs on Debian.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import puppeteer from "puppeteer-core";
import { onPath } from "./chromium.js";

const VULKAN_DRIVERS = "/usr/share/vulkan/icd.d";

const PREFERENCES = {
  "dom.webgpu.enabled": true,
  "gfx.webgpu.ignore-blocklist": true,
  "webgl.force-enabled": true,
  "app.update.enabled": false,
  "toolkit.telemetry.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
};

function findFirefox() {
  const given = process.env.FIREFOX_PATH;
  const usual = [
    ...["firefox", "firefox-esr"].flatMap(onPath),
    "/Applications/Firefox.app/Contents/MacOS/firefox",
    join(process.env.PROGRAMFILES ?? "", "Mozilla Firefox", "firefox.exe"),
  ];
  const path = (given ? [given] : usual).find((each) => existsSync(each));
  if (path) return path;
  throw new Error("Firefox is needed. Install it (on Debian: .ci/install-firefox), or set FIREFOX_PATH to it.");
}

/** On Linux with no GPU, or with SILT_SOFTWARE_GPU set, Firefox runs on Mesa's software driver, lavapipe. */
function driverSettings() {
  if (process.platform !== "linux" || (existsSync("/dev/dri") && !process.env.SILT_SOFTWARE_GPU)) return {};
  const driver = existsSync(VULKAN_DRIVERS) && readdirSync(VULKAN_DRIVERS).find((name) => name.startsWith("lvp_icd"));
  if (!driver) throw new Error("With no GPU, Firefox needs Mesa 25's lavapipe. On Debian: .ci/install-firefox");
  return {
    VK_ICD_FILENAMES: join(VULKAN_DRIVERS, driver),
    MESA_SHADER_CACHE_DIR: fileURLToPath(new URL("../../.cache/mesa", import.meta.url)),
  };
}

/** Firefox has no WebGL when it is headless, so a Linux without a screen gets a virtual one. */
async function startScreenAsync() {
  if (process.platform !== "linux" || process.env.DISPLAY || process.env.WAYLAND_DISPLAY) return undefined;
  const server = spawn("Xvfb", ["-displayfd", "1", "-nolisten", "tcp"], { stdio: ["ignore", "pipe", "ignore"] });
  await once(server, "spawn");
  const [number] = await once(server.stdout, "data");
  return { server, settings: { DISPLAY: `:${String(number).trim()}` } };
}

export async function launchFirefoxAsync() {
  const options = { browser: "firefox", executablePath: findFirefox(), extraPrefsFirefox: PREFERENCES };
  const driver = driverSettings();
  const screen = await startScreenAsync();
  try {
    const env = { ...process.env, ...driver, ...screen?.settings };
    const browser = await puppeteer.launch({ ...options, env, headless: false, protocolTimeout: 0 });
    browser.process().once("exit", () => screen?.server.kill());
    return browser;
  } catch (error) {
    screen?.server.kill();
    throw error;
  }
}
