#!/usr/bin/env node
import process from "node:process";

const runtime = "Bun" in globalThis ? "bun" : "Deno" in globalThis ? "deno" : "node";

// Imported late, so that a library that cannot load gives a message and not a stack trace.
const cli = await import(`../entry/${runtime}/loader.js`)
  .then(() => import("../dist/src/cli/main.js"))
  .catch((error) => {
    console.error(`zutf: ${error.message}`);
    process.exit(2);
  });
process.exit(await cli.main(process.argv.slice(2)));
