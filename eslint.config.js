import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/pkg/", "**/target/", "dist/", "test-results/"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  {
    files: ["www/**"],
    languageOptions: { globals: globals.browser },
    // Users' text stays text.
    rules: {
      "no-restricted-properties": ["error", { property: "innerHTML" }, { property: "insertAdjacentHTML" }],
    },
  },
  // Tests and scripts run in Node, and hand functions to a browser.
  { ignores: ["www/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
