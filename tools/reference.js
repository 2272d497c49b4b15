// Writes docs/api.md from the TSDoc, and test/fixtures/api-report.txt from the built declarations. With --check it
// writes nothing, and fails if either is out of date.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { format, resolveConfig } from "prettier";
import { Application } from "typedoc";
import ts from "typescript";

const DECLARATIONS = "dist/index.d.ts";

async function referenceAsync() {
  const out = mkdtempSync(join(tmpdir(), "silt-reference-"));
  const app = await Application.bootstrapWithPlugins({
    entryPoints: [DECLARATIONS],
    tsconfig: "tools/tsconfig.reference.json",
    plugin: ["typedoc-plugin-markdown"],
    name: "API reference",
    out,
    router: "module",
    readme: "none",
    logLevel: "Error",
    disableSources: true,
    excludePrivate: true,
    excludeExternals: true,
    hidePageHeader: true,
    hideBreadcrumbs: true,
    useCodeBlocks: true,
    parametersFormat: "table",
    propertiesFormat: "table",
    typeDeclarationFormat: "table",
    tableColumnSettings: { hideInherited: true, hideOverrides: true, hideModifiers: true },
  });
  await app.generateOutputs(await app.convert());
  const text = readFileSync(join(out, "README.md"), "utf8");
  rmSync(out, { recursive: true });
  return format(text, { parser: "markdown", ...(await resolveConfig("docs/api.md")) });
}

/** Every public name and type, without comments, so that a change to the API shows in a diff. */
async function reportAsync() {
  const file = ts.createSourceFile(DECLARATIONS, readFileSync(DECLARATIONS, "utf8"), ts.ScriptTarget.Latest);
  const printed = ts.createPrinter({ removeComments: true }).printFile(file);
  const text = printed.replace(/^import .*\n|^ *private (?!constructor).*\n/gm, "");
  return format(text, { ...(await resolveConfig(DECLARATIONS)), parser: "typescript" });
}

const files = { "docs/api.md": await referenceAsync(), "test/fixtures/api-report.txt": await reportAsync() };
for (const [path, text] of Object.entries(files)) {
  if (!process.argv.includes("--check")) writeFileSync(path, text);
  else if (readFileSync(path, "utf8").replace(/\r\n/g, "\n") !== text) {
    throw new Error(`${path} is out of date. If the API was meant to change, run "npm run reference".`);
  }
}
