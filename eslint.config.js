import js from "@eslint/js";
import globals from "globals";

const NO_MARKUP = "Text from pages stays text: build elements with h().";

export default [
  { ignores: [".venv/", "dist/"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      complexity: ["error", 12],
      eqeqeq: "error",
      "no-console": "error",
      "no-eval": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: NO_MARKUP,
        })),
      ],
    },
  },
  { files: ["extension/**"], languageOptions: { globals: { chrome: "readonly" } } },
];
