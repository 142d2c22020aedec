#!/usr/bin/env node
// Valid in both module formats. Node.js takes it as CommonJS, and starts sooner for that.

async function load() {
  if ("Bun" in globalThis) return import("../entry/bun/cli.js");
  if ("Deno" in globalThis) return import("../entry/deno/cli.js");
  return require("../entry/require/cli.js");
}

load().then(
  ({ main }) => main(() => import("../entry/rare_tables.js")),
  (error) => {
    // A library that cannot load gives a message, not a stack trace.
    console.error(`zutf: ${error.message}`);
    process.exit(2);
  },
);
