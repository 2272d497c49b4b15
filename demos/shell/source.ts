import highlighter from "highlight.js/lib/core";
import typescript from "highlight.js/lib/languages/typescript";
import type { Entry } from "../catalog.js";
import { copyAsync } from "./clipboard.js";
import { element } from "./page.js";

highlighter.registerLanguage("typescript", typescript);

const toggle = element("#show-source");
toggle.onclick = () => setOpen(toggle.ariaPressed !== "true");
setOpen(innerWidth >= 1000);

/** Puts a demo's file beside the scene. */
export function showSource({ id, source }: Entry): void {
  element("#file").textContent = `demos/scenes/${id}.ts`;
  element("#source code").innerHTML = highlighter.highlight(source, { language: "typescript" }).value;
  element("#source pre").scrollTo(0, 0);
  const copy = element("#copy");
  copy.textContent = "Copy";
  copy.onclick = async () => (copy.textContent = await copyAsync(source, element("#source code")));
}

function setOpen(isOpen: boolean): void {
  toggle.ariaPressed = String(isOpen);
  element("#source").hidden = !isOpen;
}
