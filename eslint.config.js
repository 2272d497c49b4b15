import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Each layer may import only from those after it. */
const LAYERS = ["scene", "modules", "render", "physics", "internals", "visuals", "simulation", "gpu", "math"];
/** From this layer on there is no Babylon. */
const FIRST_WITHOUT_BABYLON = LAYERS.indexOf("visuals");

const layerRules = LAYERS.slice(1).map((layer, i) => {
  const above = { regex: `^(\\.\\./)+(${LAYERS.slice(0, i + 1).join("|")})/` };
  const patterns = i + 1 < FIRST_WITHOUT_BABYLON ? [above] : [above, { group: ["@babylonjs/*"] }];
  return { files: [`plugin/${layer}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
});

export default defineConfig(
  { ignores: ["dist", "site", "demos/scenes/.examples", ".cache"] },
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
  layerRules,
  {
    files: ["demos/**"],
    rules: { "no-restricted-imports": ["error", { patterns: [{ group: ["**/plugin/**"] }] }] },
  },
);
