import js from "@eslint/js";
import globals from "globals";

const WRITES_MARKUP = "MemberExpression[property.name=/^(innerHTML|outerHTML|insertAdjacentHTML)$/]";

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "prefer-const": "error",
      "no-eval": "error",
      "no-restricted-syntax": ["error", { selector: WRITES_MARKUP, message: "Pasted text must stay text." }],
    },
  },
  { files: ["tests/**"], languageOptions: { globals: globals.node } },
];
