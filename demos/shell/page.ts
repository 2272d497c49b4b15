// The fixed parts of index.html.

import type { Entry } from "../catalog.js";

export function element<Type extends HTMLElement = HTMLElement>(selector: string): Type {
  return document.querySelector<Type>(selector)!;
}

export function showEntry({ demo }: Entry): void {
  document.title = `${demo.title} · Silt`;
  element("#title").textContent = demo.title;
  element("#hint").textContent = demo.hint;
}

export function showNotice(text: string): void {
  Object.assign(element("#notice"), { hidden: false, textContent: text });
}

/** Covers the scene with what is being done, and the share of the work that is behind. */
export function showProgress(task: string, share: number): void {
  lowerCurtain(`${task}…`);
  Object.assign(element("progress"), { hidden: false, value: share });
}

export function showScene(): void {
  element("#curtain").hidden = true;
}

export function showUnsupported(): void {
  lowerCurtain("");
  element("#unsupported").hidden = false;
}

export function showError(error: unknown): void {
  lowerCurtain(String(error));
  console.error(error);
}

function lowerCurtain(status: string): void {
  element("#curtain").hidden = false;
  element("#status").textContent = status;
  element("progress").hidden = true;
}
