// Takes the README's picture from the demo.

import { fileURLToPath } from "node:url";
import { serveDemoAsync, showDemoAtAsync, takeOverDemoAsync } from "../test/support/demo.js";
import { launchAsync, openPageAsync } from "./chromium.js";

const server = await serveDemoAsync();
const browser = await launchAsync(server.url);
const { page, problems } = await openPageAsync(browser, `${server.url}?spacing=0.02`, { width: 1400, height: 700 });
await takeOverDemoAsync(page);
await page.addStyleTag({ content: "aside { display: none }" });
await showDemoAtAsync(page, 2.95);
await page.screenshot({ path: fileURLToPath(new URL("../docs/images/dump-truck.jpg", import.meta.url)), quality: 85 });
await browser.close();
await server.closeAsync();
if (problems.length > 0) throw new Error(problems.join("\n"));
