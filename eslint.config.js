import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

export default typescript.config(
  { ignores: ["build", "dist", ".native", "prebuilds", "api", "**/generated"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: "error", "no-eval": "error" },
  },
  {
    files: ["lib/**"],
    // Electron apps forbid run-time code generation.
    rules: { "no-new-func": "error", "no-implied-eval": "error", "no-console": "error" },
  },
  {
    files: ["lib/**"],
    // `checkCall` needs the arguments that a signature does not declare.
    rules: { "prefer-rest-params": "off" },
  },
  {
    files: ["lib/**"],
    rules: {
      "no-restricted-syntax": [
        "error",
        {
          selector:
            "NewExpression[callee.name='Handle'] > MemberExpression:first-child[property.name='data']",
          message: "Use a method of the handle: a view that loses its owner outlives its storage.",
        },
      ],
    },
  },
  {
    files: ["lib/matrix/**"],
    // Merged declarations must repeat every type parameter of their class, used or not.
    rules: {
      "@typescript-eslint/no-unused-vars": ["error", { varsIgnorePattern: "^[TRC]$" }],
      "@typescript-eslint/no-unsafe-declaration-merging": "off",
    },
  },
  {
    files: ["**/*.cjs"],
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
);
