import sharp from "sharp";
import { advanceAsync, drawAsync, takeOverAsync } from "./gallery.js";

/** Uses the gallery in a page as a person would, and looks at the result. */
export class Visitor {
  constructor(page) {
    this.page = page;
  }

  /** A `spacing` replaces that of the page's address, from this demo on. */
  async openAsync(id, spacing) {
    await this.page.waitForFunction("window.gallery", { timeout: 0, polling: 50 });
    if (spacing) await this.page.evaluate((spacing) => (window.gallery.player.settings.spacing = spacing), spacing);
    if (await this.page.$("#index[hidden]")) await this.page.click("#back");
    await (await this.page.waitForSelector(`#index a[href="#${id}"]`, { visible: true })).click();
    await takeOverAsync(this.page, id);
  }

  advanceAsync(seconds) {
    return advanceAsync(this.page, seconds);
  }

  /** Calls `task({ world, scene }, input)` in the page. The task can use nothing from the file around it. */
  askAsync(task, input) {
    const playing = "window.gallery.player.playing";
    return this.page.evaluate(`(${task})({ ...${playing}, scene: ${playing}.stage.scene }, ${JSON.stringify(input)})`);
  }

  async particlesAsync() {
    const positions = await this.askAsync(async ({ world }) => [...(await world.readParticlesAsync()).positions]);
    return Array.from({ length: positions.length / 3 }, (_, i) => {
      const [x, y, z] = positions.slice(3 * i, 3 * i + 3);
      return { x, y, z };
    });
  }

  async buttonAsync(text) {
    return this.page.waitForSelector(`::-p-xpath(//button[normalize-space()="${text}"])`);
  }

  async clickAsync(text) {
    await (await this.buttonAsync(text)).click();
  }

  /** The control in the panel's row with a label. */
  fieldAsync(label, tag = "input") {
    return this.page.$(`::-p-xpath(//*[@id="panel"]//div[text()="${label}"]/..//*[local-name()="${tag}"])`);
  }

  async chooseAsync(label, option) {
    await (await this.fieldAsync(label, "select")).select(option);
  }

  async typeAsync(label, text) {
    const field = await this.fieldAsync(label);
    await field.click({ count: 3 });
    await field.type(`${text}\n`);
  }

  async readAsync(label) {
    return (await this.fieldAsync(label)).evaluate(({ value }) => value);
  }

  /** Draws the scene, and returns its pixels, each as red, green and blue. */
  async lookAsync() {
    const style = await this.page.addStyleTag({ content: "#panel, footer { opacity: 0 }" });
    await drawAsync(this.page);
    const clip = await (await this.page.$("canvas")).boundingBox();
    // Capturing beyond the viewport resizes the page, which can clear the canvas.
    const picture = await this.page.screenshot({ clip, captureBeyondViewport: false });
    await style.evaluate((element) => element.remove());
    const bytes = await sharp(picture).removeAlpha().raw().toBuffer();
    return Array.from({ length: bytes.length / 3 }, (_, i) => [...bytes.subarray(3 * i, 3 * i + 3)]);
  }
}

/** The pixels of a picture that are plainly not those of another. */
export function changedPixels(picture, other) {
  return picture.filter((pixel, i) => pixel.some((channel, c) => Math.abs(channel - other[i][c]) > 20));
}
