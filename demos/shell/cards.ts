// The index, which has a card for each demo and covers the rest of the page.

import type { Entry } from "../catalog.js";
import { element } from "./page.js";

const TITLE = document.title;
let lastOpened: Entry | undefined;

export function addCards(catalog: readonly Entry[]): void {
  for (const { id, demo, thumbnail } of catalog) {
    const card = create("a", { href: `#${id}` });
    card.append(
      create("img", { alt: "", loading: "lazy", ...(thumbnail && { src: thumbnail }) }),
      create("strong", { textContent: demo.title }),
      create("span", { textContent: demo.summary }),
    );
    element("#index ul").appendChild(create("li", {})).append(card);
  }
}

/** Returns the keyboard's focus to the card of the demo that was open. */
export function showIndex(): void {
  document.title = TITLE;
  element("#index").hidden = false;
  if (lastOpened) element(`#index a[href="#${lastOpened.id}"]`).focus();
}

/** Moves the keyboard's focus from the index to the way back. */
export function hideIndex(opened: Entry): void {
  const index = element("#index");
  const hadFocus = index.contains(document.activeElement);
  index.hidden = true;
  lastOpened = opened;
  if (hadFocus) element("#back").focus();
}

function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
): HTMLElement {
  return Object.assign(document.createElement(tag), properties);
}
