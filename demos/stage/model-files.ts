// A demo that is copied as a program has program/model-files.ts in place of this.

const URLS = import.meta.glob<string>("../../assets/built/*.glb", { eager: true, import: "default", query: "?url" });

/** Gives the URL of a file of assets/built. */
export function findModelAsync(name: string): Promise<string> {
  return Promise.resolve(URLS[`../../assets/built/${name}.glb`]);
}
