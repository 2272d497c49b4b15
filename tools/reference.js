// Writes docs/api.md from the TSDoc, and test/fixtures/api-report.txt from the built declarations. With --check it
// writes nothing, and fails if either is out of date.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { format, resolveConfig } from "prettier";
import { Application } from "typedoc";
import ts from "typescript";

const DECLARATIONS = "dist/index.d.ts";
const REPORT = "test/fixtures/api-report.txt";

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

/** The top-level statements of some declarations, by the name that each declares. */
function statementsOf(text) {
  const file = ts.createSourceFile(DECLARATIONS, text, ts.ScriptTarget.Latest);
  const printer = ts.createPrinter({ removeComments: true });
  return new Map(
    file.statements
      .filter((statement) => !ts.isImportDeclaration(statement))
      .map((statement) => [
        statement.name?.text ?? `export ${statement.isTypeOnly}`,
        printer.printNode(ts.EmitHint.Unspecified, statement, file),
      ]),
  );
}

/**
 * Every public name and type, without comments, so that a change to the API shows in a diff. The names keep the order
 * that they have in the report, so that a move of their source does not.
 */
async function reportAsync() {
  const statements = statementsOf(readFileSync(DECLARATIONS, "utf8"));
  const names = new Set([...statementsOf(readFileSync(REPORT, "utf8")).keys(), ...statements.keys()]);
  const text = [...names].flatMap((name) => statements.get(name) ?? []).join("\n");
  const options = { ...(await resolveConfig(DECLARATIONS)), parser: "typescript" };
  return format(text.replace(/^ *private (?!constructor).*\n/gm, ""), options);
}

const files = { "docs/api.md": await referenceAsync(), [REPORT]: await reportAsync() };
for (const [path, text] of Object.entries(files)) {
  if (!process.argv.includes("--check")) writeFileSync(path, text);
  else if (readFileSync(path, "utf8").replace(/\r\n/g, "\n") !== text) {
    throw new Error(`${path} is out of date. If the API was meant to change, run "npm run reference".`);
  }
}
