import { openPageAsync } from "../../tools/chromium.js";
import { startSiteAsync } from "./site.js";

export default async function setup(project) {
  const { url, browser, closeAsync } = await startSiteAsync();
  const { problems } = await openPageAsync(browser, url);
  if (problems.length > 0) throw new Error(problems.join("\n"));
  project.provide("site", { url, browserWSEndpoint: browser.wsEndpoint() });
  return closeAsync;
}
