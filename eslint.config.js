import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist", "target", "test-results"] },
  js.configs.recommended,
  { files: ["*.js", "scripts/**", "tests/**", "benches/**"], languageOptions: { globals: globals.node } },
  { files: ["tests/**", "benches/**", "scripts/opening/**", "public/start.js", "public/support.js"], languageOptions: { globals: globals.browser } },
  { files: ["public/**"], languageOptions: { globals: { ...globals.serviceworker, ...globals.worker } } },
];
