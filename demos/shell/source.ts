import highlighter from "highlight.js/lib/core";
import typescript from "highlight.js/lib/languages/typescript";
import type { Entry } from "../catalog.js";
import { copyAsync } from "./clipboard.js";
import { element } from "./page.js";

highlighter.registerLanguage("typescript", typescript);

const toggle = element("#show-source");
toggle.onclick = () => setOpen(toggle.ariaPressed !== "true");
setOpen(innerWidth >= 1000);

/** Puts a demo's file beside the scene, with a button that copies the demo as a whole program. */
export function showSource({ file, source, programAsync }: Entry): void {
  const [code, copy] = [element("#source code"), element("#copy")];
  element("#file").textContent = file;
  code.innerHTML = highlighter.highlight(source, { language: "typescript" }).value;
  element("#source pre").scrollTo(0, 0);

  // Fetched ahead, since Safari lends the clipboard only straight after a click.
  const program = programAsync().catch(() => undefined);
  copy.textContent = "Copy whole program";
  copy.onclick = async () => {
    const text = await program;
    copy.textContent = text ? await copyAsync(text, code) : "Not fetched: reload the page";
  };
}

function setOpen(isOpen: boolean): void {
  toggle.ariaPressed = String(isOpen);
  element("#source").hidden = !isOpen;
}
