#!/usr/bin/env node
// CommonJS, because Node.js starts sooner without its loader of ES modules.

async function load() {
  if ("Bun" in globalThis) return import("../entry/bun/cli.js");
  if ("Deno" in globalThis) return import("../entry/deno/cli.js");
  return require("../entry/require/cli.js");
}

load().then(
  async ({ main }) => process.exit(await main(process.argv.slice(2))),
  (error) => {
    // A library that cannot load gives a message, not a stack trace.
    console.error(`zutf: ${error.message}`);
    process.exit(2);
  },
);
