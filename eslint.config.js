import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(
  { ignores: ["dist", "target", "test-results"] },
  js.configs.recommended,
  typescript.configs.recommended,
  // tsc checks these names against Node's own declarations.
  { files: ["scripts/**"], rules: { "no-undef": "off" } },
);
