/** `npm test`, and with an argument the suites that it leaves out. */

import "./setup.mjs";
import process from "node:process";
import { onEachRuntime, onNode, testsIn } from "./suites.mjs";
import { run, zig } from "./tools.mjs";

/** @param {string[]} options */
function zigTests(options, env = {}) {
  console.log(`\n== Zig ${options.join(" ")}`);
  zig(["build", "test", "--summary", "new", ...options], { env });
}

async function reportSkippedBackends() {
  const { backends } = await import("zutf");
  for (const name of ["avx512", "avx512-paper", "avx2", "neon"].filter((name) => !backends().includes(name))) {
    const instead = { neon: "`npm run test:emulated` runs it", avx512: "its logic ran on portable stand-ins" }[name];
    console.log(`!! SKIPPED backend ${name}: this CPU cannot run it${instead ? `; ${instead}` : ""}`);
  }
}

/** @type {Record<string, () => unknown>} */
const SUITES = {
  quick() {
    zigTests([]);
    onEachRuntime(testsIn("test"));
    onNode(testsIn("test/native"));
    return reportSkippedBackends();
  },
  slow() {
    zigTests([], { ZUTF_SLOW: "1" });
    onEachRuntime(testsIn("test/slow"));
    onNode(testsIn("test/git"));
    return reportSkippedBackends();
  },
  emulated() {
    zigTests(["-Dtarget=aarch64-linux-musl", "-fqemu", "-Dtwins=false"]);
    onNode(testsIn("test/emulated"));
  },
  package() {
    run("npm", ["pack", "--silent", "--pack-destination", "zig-out"]);
    onNode(testsIn("test/package"));
  },
};

await SUITES[process.argv[2] ?? "quick"]();
