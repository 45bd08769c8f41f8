import { defineConfig } from "vitest/config";
import base from "../../vitest.config.js";

// Apart from the tests, because these need the registry, git and unzip, and take minutes.
export default defineConfig({
  ...base,
  test: {
    ...base.test,
    include: ["tools/release/checks/*.test.ts"],
    globalSetup: "tools/release/checks/pack.ts",
    fileParallelism: false,
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
});
