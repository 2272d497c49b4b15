import { openPageAsync } from "../../tools/browsers/page.js";
import { startSiteAsync } from "./site.js";

/** Each worker has a browser of its own, since only the page in front draws frames. */
export default async function setup(project) {
  const { url, browsers, closeAsync } = await startSiteAsync(project.config.maxWorkers);
  const opened = await Promise.all(browsers.map((browser) => openPageAsync(browser, url)));
  const problems = opened.flatMap((each) => each.problems);
  if (problems.length > 0) throw new Error(problems.join("\n"));
  const features = await opened[0].page.evaluate("kit.FEATURE_NAMES");
  project.provide("site", { url, features, endpoints: browsers.map((browser) => browser.wsEndpoint()) });
  return closeAsync;
}
