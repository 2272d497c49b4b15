import { startSiteAsync } from "./site.js";

export default async function setup(project) {
  const { url, browser, closeAsync } = await startSiteAsync();
  project.provide("site", { url, browserWSEndpoint: browser.wsEndpoint() });
  return closeAsync;
}
