/** `npm run bench [-- [--corpus DIR] [--chart FILE] [SECTION]...]`: see docs/performance.md. */

import "./setup.mjs";
import { cpus } from "node:os";
import { resolve } from "node:path";
import process from "node:process";
import { parseArgs } from "node:util";
import { BUN, bundleForNode, DENO, run, zig } from "./tools.mjs";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { corpus: { type: "string" }, chart: { type: "string" } },
});
/** @param {"corpus" | "chart"} name */
const pathOption = (name) => (values[name] ? [`--${name}`, resolve(process.env.INIT_CWD ?? ".", values[name])] : []);
const corpus = pathOption("corpus");

/** @param {string[]} args */
const native = (args, env = {}) =>
  run(process.execPath, ["zig-out/bench/native.js", ...corpus, ...args], { env: { ...process.env, ...env } });

/** @param {string} section */
function inEachRuntime(section) {
  run(BUN, ["bench/runtimes.ts", ...corpus, section]);
  run(DENO, ["run", "-A", "bench/runtimes.ts", ...corpus, section]);
  if (section !== "calls") run(process.execPath, ["zig-out/bench/runtimes.js", ...corpus, section]);
}

/** @type {Record<string, () => void>} */
const SECTIONS = {
  table: () => native(["table"]),
  duel: () => native(["duel", ...pathOption("chart")]),
  paper: () => native(["duel", "--backend", "avx512-paper"]),
  avx2: () => native(["duel", "--backend", "avx2"], { SIMDUTF_FORCE_IMPLEMENTATION: "haswell" }),
  lengths: () => native(["lengths"]),
  errors: () => native(["errors"]),
  large: () => native(["large"]),
  operations: () => native(["operations", "orders"]),
  calls: () => inEachRuntime("calls"),
  strings: () => inEachRuntime("strings"),
  command: () => run(process.execPath, ["zig-out/bench/command.js", ...corpus, process.execPath, BUN, DENO]),
};

const unknown = positionals.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) {
  console.error(`unknown section "${unknown}"; there are ${Object.keys(SECTIONS).join(", ")}`);
  process.exit(2);
}
zig(["build", "bench"]);
bundleForNode(["bench/native.ts", "bench/runtimes.ts", "bench/command.ts"], "zig-out/bench");
console.log(`${cpus()[0].model}; Node.js ${process.versions.node}; simdutf ${process.versions.simdutf}`);
for (const name of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) SECTIONS[name]();
