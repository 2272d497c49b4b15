// Opens a page in either browser, and listens for what goes wrong in it.

const HARMLESS = [
  // The tests of refused shaders spoil them so.
  /\bSPOILT\b/,
  // Chromium warns of every read of a WebGL canvas, which the tests make to see what was drawn.
  /GPU stall due to ReadPixels/,
  // Firefox refuses the shader with which Babylon copies video, in several messages. One of them names no shader, but
  // for any of Silt's there would be a SiltError too.
  /CopyVideoToTexture|InternalVideoPipeline|TEXTURE_EXTERNAL|Shader module creation failed: Shader validation error$/,
];

/** Gathers a page's errors, WebGPU's warnings and requests that should not be made. */
export function watchPage(page) {
  const problems = [];
  page.on("pageerror", (error) => problems.push(String(error)));
  page.on("console", (message) => {
    if (HARMLESS.some((pattern) => pattern.test(message.text()))) return;
    if (["error", "warn"].includes(message.type())) problems.push(message.text());
  });
  page.on("request", (request) => {
    if (/^https?:\/\/(?!127\.0\.0\.1[:/])/.test(request.url())) problems.push(`Asked the network for ${request.url()}`);
  });
  // Babylon asks the server for a shader that nobody has imported.
  page.on("request", (request) => request.url().endsWith(".fx") && problems.push(`Asked for ${request.url()}`));
  return problems;
}

export async function openPageAsync(browser, url, viewport = { width: 320, height: 240 }) {
  const page = await browser.newPage();
  const problems = watchPage(page);
  await page.setViewport(viewport);
  await page.goto(url, { timeout: 0 });
  return { page, problems };
}
