import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["build*/", "dist/"] },
  js.configs.recommended,
  {
    linterOptions: { reportUnusedDisableDirectives: "error" },
    rules: {
      curly: "error",
      eqeqeq: "error",
      "no-eval": "error",
      "no-var": "error",
      "prefer-const": "error",
    },
  },
  { ignores: ["app/server/web/**"], languageOptions: { globals: globals.node } },
  // The browser tests hold functions that run in the page.
  {
    files: ["app/server/web/**", "bindings/playground/**", "tests/web/**", "tests/packages/**"],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ["app/server/web/**", "bindings/playground/**"],
    rules: {
      "no-restricted-properties": ["error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property, message: "A receipt's text must never become markup: use make() in dom.js.",
        }))],
    },
  },
];
