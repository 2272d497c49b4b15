import { readFileSync } from "node:fs";

/** The README's first example, as it is printed. It needs `scene`, `center`, `size` and `tap`. */
export function readmeExample() {
  return /```ts\r?\n(.*?)```/s.exec(readFileSync(new URL("../../README.md", import.meta.url), "utf8"))[1];
}
