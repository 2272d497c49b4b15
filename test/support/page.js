import puppeteer from "puppeteer-core";
import { afterAll, beforeAll, expect, inject } from "vitest";
import { watchPage } from "../../tools/browsers/page.js";

/** The options of a test that `npm test` leaves to `npm run test:slow`. Every feature keeps a case without them. */
export const SLOW = { tags: ["slow"] };

/** Connects a test file to its worker's browser. Returns a function that gives it. */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    const browserWSEndpoint = inject("site").endpoints[process.env.VITEST_POOL_ID - 1];
    browser = await puppeteer.connect({ browserWSEndpoint, protocolTimeout: 0, defaultViewport: null });
  });
  afterAll(() => browser.disconnect());
  return () => browser;
}

/**
 * Gives a test file the tests' page, which a worker's files share so that shaders are compiled once.
 * Returns `run(task, input)`, which calls `task(kit, input)` in the page, and
 * fails on any error or warning there. The task can use nothing from the file around it. It may also be the name of
 * an experiment.
 */
export function usePage() {
  const browser = useBrowser();
  let opened;
  beforeAll(async () => {
    const page = (await browser().pages()).find((each) => each.url() === inject("site").url);
    await page.bringToFront();
    opened = { page, problems: watchPage(page) };
    // The console replays what earlier files have already reported.
    opened.problems.length = 0;
  });

  return async (task, input) => {
    if (typeof task === "string") task = `(kit, input) => kit.${task}(input)`;
    const { page, problems } = opened;
    try {
      return await page.evaluate(`(${task})(kit, ${JSON.stringify(input)})`);
    } finally {
      await page.evaluate("kit.closeStages()");
      expect.soft(problems.splice(0).slice(0, 3)).toEqual([]);
    }
  };
}
