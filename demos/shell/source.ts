import highlighter from "highlight.js/lib/core";
import typescript from "highlight.js/lib/languages/typescript";
import type { Entry } from "../catalog.js";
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
  copy.onclick = async () => (copy.textContent = await copyAsync(source));
}

function setOpen(isOpen: boolean): void {
  toggle.ariaPressed = String(isOpen);
  element("#source").hidden = !isOpen;
}

/** Returns what to tell the user. */
async function copyAsync(text: string): Promise<string> {
  try {
    await navigator.clipboard.writeText(text);
    return "Copied";
  } catch {
    // The browser has withheld the clipboard, so the user must do it.
    getSelection()?.selectAllChildren(element("#source code"));
    return "Selected: now copy";
  }
}
