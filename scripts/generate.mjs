/** `npm run generate`: writes the sources that are derived from others. With `--check`, fails if one is stale. */

import { readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { DENO, install, ROOT, run, zig } from "./lib/tools.mjs";

/**
 * @param {string} path
 * @param {string} text
 */
function keepCurrent(path, text) {
  if (!process.argv.includes("--check")) writeFileSync(path, text);
  else if (readFileSync(path, "utf8") !== text) {
    console.error(`${path} is stale: run \`npm run generate\``);
    process.exit(1);
  }
}

process.chdir(ROOT);
install();
run(DENO, ["run", "-A", "--no-lock", "scripts/tables/main.ts", ...process.argv.slice(2)]);
zig(["build", "abi"]);
keepCurrent("src/generated/abi.ts", readFileSync("zig-out/abi.ts", "utf8"));
