import { afterAll, beforeAll } from "vitest";
import { launchFirefoxAsync } from "../../tools/browsers/firefox.js";

/** Starts a Firefox for a test file, since it takes only one connection. Returns a function that gives it. */
export function useFirefox() {
  let browser;
  beforeAll(async () => {
    browser = await launchFirefoxAsync();
  });
  afterAll(() => browser?.close());
  return () => browser;
}
