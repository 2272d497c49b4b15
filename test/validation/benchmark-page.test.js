import { expect, onTestFinished, test } from "vitest";
import { openPageAsync } from "../../tools/browsers/page.js";
import { serveGalleryAsync } from "../support/gallery.js";
import { useBrowser } from "../support/page.js";

const browser = useBrowser();

test("the benchmark page times each scene at both rates, and prints a table", async () => {
  const server = await serveGalleryAsync();
  const opened = await openPageAsync(browser(), `${server.url}benchmark.html`);
  onTestFinished(() => opened.page.close().then(server.closeAsync));
  await (await opened.page.waitForSelector("#start:enabled", { timeout: 120_000 })).click();
  await opened.page.waitForSelector("#start:enabled", { timeout: 0 });
  const lines = (await opened.page.$eval("#results code", ({ textContent }) => textContent)).split("\n");
  const cell = /[\d,]+ particles.* [(]?\d+\.\d ms/.source;
  expect(lines.filter((line) => new RegExp(`^\\| (Water|Sand).*${cell}.*\\|.*${cell}`).test(line))).toHaveLength(3);
  expect(opened.problems).toEqual([]);
});
