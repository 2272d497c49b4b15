import type { SiltStats } from "babylonjs-silt";
import type { FolderApi, Pane } from "tweakpane";

type Describe = (stats: SiltStats) => string;

const FIGURES: Record<string, Describe> = {
  Particles: ({ particleCount }) => particleCount.toLocaleString("en"),
  Awake: ({ awakeCount }) => awakeCount.toLocaleString("en"),
  Grains: ({ grainCount }) => grainCount.toLocaleString("en"),
  Time: ({ time, timeRatio }) => `${time.toFixed(2)} s, ×${timeRatio.toFixed(2)}`,
  Substeps: ({ substeps }) => String(substeps),
  Compression: ({ compression }) => `${(100 * compression).toFixed(2)}%`,
};

/** Adds the live figures. Returns the folder of the time by pass, which starts folded. */
export function addReadout(pane: Pane, read: () => SiltStats | undefined): FolderApi {
  const watch = (folder: FolderApi, label: string | undefined, describe: Describe, rows = 1): void => {
    const monitor = {
      get text(): string {
        const stats = read();
        return stats ? describe(stats) : "";
      },
    };
    folder.addBinding(monitor, "text", { label, readonly: true, interval: 250, multiline: rows > 1, rows });
  };
  const live = pane.addFolder({ title: "Live" });
  for (const [label, describe] of Object.entries(FIGURES)) watch(live, label, describe);
  const passes = pane.addFolder({ title: "Time by pass", expanded: false });
  watch(passes, undefined, describePasses, 7);
  return passes;
}

function describePasses({ passTimes }: SiltStats): string {
  const lines = Object.entries(passTimes).map(([pass, time]) => `${pass.padEnd(18)}${time.toFixed(2).padStart(8)} ms`);
  return lines.join("\n") || "No times yet. They need a running\nscene and timestamp queries.";
}
