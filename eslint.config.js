import js from "@eslint/js";
import globals from "globals";

// Safari 16.4 lacks these. tsconfig.json's "lib" keeps out what is too new in the
// language.
const TOO_NEW = ["checkVisibility", "showPopover", "requestIdleCallback", "startViewTransition"];

const OTHER_FORMS = [
  "ImportExpression",
  "ImportDeclaration[specifiers.length=0]",
  "ImportDeclaration[source.value=/^[^.]/]",
  "ImportDefaultSpecifier",
  "ImportNamespaceSpecifier",
  "ExportAllDeclaration",
  "ExportSpecifier",
  "ExportNamedDeclaration > VariableDeclaration[kind!='const']",
];

export default [
  { ignores: [".venv/", "build/", "dist/"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      "no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
      "no-restricted-globals": ["error", ...TOO_NEW],
      // augviz/export/modules.py finds imports and exports by their form.
      "no-restricted-syntax": [
        "error",
        ...OTHER_FORMS.map((selector) => ({
          selector,
          message: "Only constants, functions and classes, by name, can be packed.",
        })),
      ],
      "no-restricted-properties": [
        "error",
        // Users' text must never be parsed as markup.
        { property: "innerHTML" },
        { property: "insertAdjacentHTML" },
        ...TOO_NEW.map((property) => ({ property })),
      ],
    },
  },
  {
    files: ["eslint.config.js"], // it is not packed
    rules: { "no-restricted-syntax": "off" },
  },
];
