import { expect, test } from "vitest";
import { gitUrl, installed, installInApp, tarball } from "../support/package.js";

test("a git URL installs the same files", () => {
  installInApp(tarball);
  installInApp(gitUrl);
  for (const file of ["dist/index.js", "dist/index.d.ts", "dist/silt.js"])
    expect(installed(file, "gitUrl") === installed(file), file).toBe(true);
});
