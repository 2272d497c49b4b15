import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/**
 * Imports point one way: modules → scene → render → visuals → simulation → gpu, and scene → physics → simulation.
 * The scene reaches a module only by `import()`, which keeps it out of the main file.
 */
const mayNotImport = (folder, ...group) => ({
  files: [`plugin/${folder}/**`],
  rules: { "no-restricted-imports": ["error", { patterns: [{ group: [...group, "../modules/*"] }] }] },
});

export default defineConfig(
  { ignores: ["dist", "site", "demos/.examples", ".cache"] },
  js.configs.recommended,
  {
    files: ["**/*.js"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
  { files: ["test/browser/**"], languageOptions: { globals: { kit: "readonly" } } },
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }],
    },
  },
  mayNotImport("gpu", "@babylonjs/*", "../simulation/*", "../physics/*", "../render/*", "../scene/*", "../internals/*"),
  mayNotImport(
    "simulation",
    "@babylonjs/*",
    "../visuals/*",
    "../physics/*",
    "../render/*",
    "../scene/*",
    "../internals/*",
  ),
  mayNotImport("visuals", "@babylonjs/*", "../physics/*", "../render/*", "../scene/*", "../internals/*"),
  mayNotImport("scene"),
  mayNotImport("physics", "../render/*", "../scene/*"),
  mayNotImport("render", "../physics/*", "../scene/*"),
  {
    files: ["demos/**"],
    rules: { "no-restricted-imports": ["error", { patterns: [{ group: ["**/plugin/**"] }] }] },
  },
);
