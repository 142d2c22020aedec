/** `npm run test:file -- FILE... [-t NAME]`: runs tests on Bun against the TypeScript source, and builds nothing. */

import { resolve } from "node:path";
import process from "node:process";
import { BUN, ROOT, run } from "./lib/tools.mjs";

// Bun takes any but a full path for a pattern, and searches the whole tree for it.
const args = process.argv
  .slice(2)
  .map((arg) => (arg.endsWith(".ts") ? resolve(process.env.INIT_CWD ?? ".", arg) : arg));
if (!args.some((arg) => arg.endsWith(".ts"))) {
  console.error("name a test file, as in: npm run test:file -- test/api/many.test.ts");
  process.exit(2);
}
run(BUN, ["test", "--tsconfig-override", resolve(ROOT, "test/source.json"), ...args]);
