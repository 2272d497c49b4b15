import { CATALOG, type Entry } from "./catalog.js";
import { addCards, hideIndex, showIndex } from "./shell/cards.js";
import { openDisplayAsync } from "./shell/display.js";
import { showEntry, showError, showNotice, showUnsupported } from "./shell/page.js";
import { addPanel } from "./shell/panel.js";
import { Player } from "./shell/player.js";
import { settingsFrom } from "./shell/settings.js";
import { showSource } from "./shell/source.js";

declare global {
  interface Window {
    /** For the tests, the screenshots, and trying things in the browser's console. */
    gallery?: { catalog: readonly Entry[]; player: Player };
  }
}

/** Calls back with the demo that the address names, if it names one, now and whenever that changes. */
function followLink(show: (entry: Entry | undefined) => void): void {
  const follow = (): void => show(CATALOG.find(({ id }) => `#${id}` === location.hash));
  follow();
  addEventListener("hashchange", follow);
}

function showPage(entry: Entry | undefined): void {
  if (!entry) return showIndex();
  hideIndex(entry);
  showEntry(entry);
  showSource(entry);
}

async function startAsync(): Promise<void> {
  addCards(CATALOG);
  followLink(showPage);

  const adapter = await navigator.gpu?.requestAdapter({ powerPreference: "high-performance" });
  if (!adapter) return showUnsupported();
  const isSoftware = adapter.info.isFallbackAdapter;
  if (isSoftware) showNotice("No GPU was found, so the scenes are coarse and slow. Turn on hardware acceleration.");

  const settings = settingsFrom(new URLSearchParams(location.search), isSoftware);
  const player = new Player(await openDisplayAsync(settings), settings);
  addPanel(player, settings);
  window.gallery = { catalog: CATALOG, player };
  followLink((entry) => (entry ? player.open(entry) : player.close()));
}

startAsync().catch(showError);
