import { CATALOG, type Entry } from "./catalog.js";
import { openDisplayAsync } from "./shell/display.js";
import { showEntry, showError, showNavigation, showNotice, showUnsupported } from "./shell/page.js";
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

const linkedEntry = (): Entry => CATALOG.find(({ id }) => `#${id}` === location.hash) ?? CATALOG[0];

/** Calls back with the demo that the address names, now and whenever that changes. */
function followLink(show: (entry: Entry) => void): void {
  show(linkedEntry());
  addEventListener("hashchange", () => show(linkedEntry()));
}

async function startAsync(): Promise<void> {
  showNavigation(CATALOG);
  followLink(showEntry);
  followLink(showSource);

  const adapter = await navigator.gpu?.requestAdapter({ powerPreference: "high-performance" });
  if (!adapter) return showUnsupported();
  const isSoftware = adapter.info.isFallbackAdapter;
  if (isSoftware) showNotice("No GPU was found, so the scenes are coarse and slow. Turn on hardware acceleration.");

  const settings = settingsFrom(new URLSearchParams(location.search), isSoftware);
  const player = new Player(await openDisplayAsync(settings), settings);
  addPanel(player, settings);
  window.gallery = { catalog: CATALOG, player };
  followLink((entry) => player.open(entry));
}

startAsync().catch(showError);
