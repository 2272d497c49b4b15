// Joins a demo, and every file of the gallery that it needs, into one program.

import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import ts from "typescript";
import { sceneFiles } from "./scenes.js";

const root = fileURLToPath(new URL("../..", import.meta.url));
const MAIN = join(root, "demos/program/main.ts");
const STAND_INS = new Map([[join(root, "demos/stage/model-files.ts"), join(root, "demos/program/model-files.ts")]]);
const COLUMNS = 120;

const INSTRUCTIONS = `// A demo of Silt, as a whole program. To run it:
//
//   npm create vite@latest my-app -- --template vanilla-ts
//   cd my-app
//   npm install babylonjs-silt @babylonjs/core @babylonjs/havok @babylonjs/loaders
//
// Replace src/main.ts with this text, and run \`npm run dev\`.
// The demo comes first, then its stage, the engine and render loop, and the models.`;

/** A Vite plugin that imports `scenes/name.ts?program` as the text of that demo's program. */
export function programs() {
  return {
    name: "programs",
    enforce: "pre",
    load(id) {
      if (!id.endsWith(".ts?program")) return null;
      const { text, files } = programOf(basename(id, ".ts?program"));
      for (const file of files) this.addWatchFile(file);
      return `export default ${JSON.stringify(text)};`;
    },
  };
}

/** Returns a demo's program, and the files that it was made from. */
export function programOf(id) {
  const scene = parse(sceneFiles().get(id));
  // The demo is out of order, for the reader's sake. It uses the others only when it is called.
  const modules = [scene, ...inImportOrder([scene.fileName, MAIN]).filter((each) => each.fileName !== scene.fileName)];
  refuseClashes(modules);
  const models = new Map(modules.flatMap(modelsOf));
  const parts = [INSTRUCTIONS, mergeImports(modules), ...modules.map(bodyOf), packModels(models)];
  return { text: `${parts.join("\n\n")}\n`, files: [...modules.map(({ fileName }) => fileName), ...models.values()] };
}

const parse = (path) => ts.createSourceFile(path, readFileSync(path, "utf8"), ts.ScriptTarget.Latest);
const nameOf = ({ fileName }) => relative(root, fileName).replaceAll("\\", "/");
const importsOf = ({ statements }) => statements.filter(ts.isImportDeclaration);
const isLocal = ({ moduleSpecifier }) => moduleSpecifier.text.startsWith(".");
/** A `declare` statement stands for something that another part of the program defines. */
const isOwn = (statement) =>
  !ts.isImportDeclaration(statement) && !statement.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword);

/** Some files and all that they import from the gallery, each after its own imports. */
function inImportOrder(paths, seen = new Set()) {
  return paths.flatMap((path) => {
    if (seen.has(path)) return [];
    seen.add(path);
    const module = parse(STAND_INS.get(path) ?? path);
    const needs = importsOf(module)
      .filter(isLocal)
      .map(({ moduleSpecifier }) => join(dirname(module.fileName), moduleSpecifier.text.replace(/\.js$/, ".ts")));
    return [...inImportOrder(needs, seen), module];
  });
}

function refuseClashes(modules) {
  const declaredBy = (node) => {
    if (ts.isVariableStatement(node)) return node.declarationList.declarations.flatMap(declaredBy);
    if (!node.name) return [];
    return ts.isIdentifier(node.name) ? [node.name.text] : node.name.elements.flatMap(declaredBy);
  };
  const owners = new Map();
  for (const module of modules) {
    for (const name of module.statements.filter(isOwn).flatMap(declaredBy)) {
      const owner = owners.get(name) ?? module;
      if (owner !== module)
        throw new Error(
          `${nameOf(owner)} and ${nameOf(module)} both declare ${name}, and share a program. Rename one.`,
        );
      owners.set(name, module);
    }
  }
}

/** One statement for each package's named imports. Other imports are kept as they are. */
function mergeImports(modules) {
  const whole = new Set();
  const packages = new Map();
  for (const module of modules) {
    for (const statement of importsOf(module).filter((each) => !isLocal(each))) {
      const { importClause: clause, moduleSpecifier } = statement;
      if (!clause?.namedBindings?.elements || clause.name) {
        whole.add(statement.getText(module));
        continue;
      }
      const isValue = packages.get(moduleSpecifier.text) ?? new Map();
      packages.set(moduleSpecifier.text, isValue);
      for (const element of clause.namedBindings.elements) {
        const name = element.getText(module).replace(/^type /, "");
        isValue.set(name, isValue.get(name) || !(clause.isTypeOnly || element.isTypeOnly));
      }
    }
  }
  const merged = [...packages].map(([from, isValue]) => {
    const names = [...isValue.keys()].sort().map((name) => (isValue.get(name) ? name : `type ${name}`));
    const lines = `${names.join(", ")},`.match(new RegExp(`\\S.{0,${COLUMNS - 4}},`, "g"));
    return `import {\n  ${lines.join("\n  ")}\n} from "${from}";`;
  });
  return [...merged, ...whole].join("\n");
}

/** A file's own statements with their comments, under its name. A default export is named `demo`. */
function bodyOf(module) {
  const statements = module.statements.filter(isOwn).map((statement) => statement.getFullText(module));
  const body = statements.join("").replace(/^export default /m, "const demo = ");
  return `// ${`---- ${nameOf(module)} `.padEnd(COLUMNS - 3, "-")}\n\n${body.trim()}`;
}

/** The name and path of each model that a file loads. */
function modelsOf(module) {
  return [...module.text.matchAll(/\bstage\.loadAsync\(([^)]*)\)/g)].map(([call, argument]) => {
    const name = /^"([\w-]+)"$/.exec(argument)?.[1];
    const path = join(root, `assets/built/${name}.glb`);
    if (!existsSync(path))
      throw new Error(`In ${nameOf(module)}, ${call} must name a file of assets/built, in quotes.`);
    return [name, path];
  });
}

function packModels(models) {
  const entries = [...models].map(
    ([name, path]) => `  "${name}": "${gzipSync(readFileSync(path)).toString("base64")}",`,
  );
  return [
    "/** Binary glTF files by name, gzipped and in base64. */",
    "const PACKED_MODELS: Record<string, string | undefined> = {",
    ...entries,
    "};",
  ].join("\n");
}
