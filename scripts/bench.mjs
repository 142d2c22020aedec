/** `npm run bench [-- [--corpus DIR] [--chart FILE] [--before DIR] [SECTION]...]`: see docs/performance.md. */

import "./lib/setup.mjs";
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { resolve } from "node:path";
import process from "node:process";
import { parseArgs } from "node:util";
import { hasMicromamba, otherNode } from "./lib/conda.mjs";
import { BUN, bundleForNode, DENO, run, zig } from "./lib/tools.mjs";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { corpus: { type: "string" }, chart: { type: "string" }, before: { type: "string" } },
});
/** @param {"corpus" | "chart" | "before"} name */
const pathOption = (name) => (values[name] ? [`--${name}`, resolve(process.env.INIT_CWD ?? ".", values[name])] : []);
const corpus = pathOption("corpus");

const hasNewestNode = process.platform === "linux" && process.arch === "x64" && hasMicromamba();
const nodes = [process.execPath, ...(hasNewestNode ? [otherNode("newest")] : [])];
if (!hasNewestNode) console.log("**SKIPPED: Node.js 26** (it needs x86-64 Linux and micromamba)");

/** Each Node.js brings its own release of simdutf. @param {string[]} args */
function native(args, env = {}, hosts = nodes) {
  for (const node of hosts)
    run(node, ["zig-out/bench/kernels/main.js", ...corpus, ...args, ...(node === hosts.at(-1) ? ["--last"] : [])], {
      env: { ...process.env, ...env },
    });
}

const PROJECT = "zig-out/bench/project";

/** A project with the packed package installed, so that the API is timed as it ships. */
function installPacked() {
  rmSync(PROJECT, { recursive: true, force: true });
  mkdirSync(`${PROJECT}/node_modules/zutf`, { recursive: true });
  writeFileSync(`${PROJECT}/package.json`, '{ "type": "module", "dependencies": { "zutf": "*" } }');
  run("npm", ["pack", "--silent", "--ignore-scripts", "--pack-destination", PROJECT], { stdio: "ignore" });
  const tarball = readdirSync(PROJECT).find((name) => name.endsWith(".tgz"));
  run("tar", ["xzf", `${PROJECT}/${tarball}`, "--strip-components=1", "-C", `${PROJECT}/node_modules/zutf`]);
  bundleForNode(["bench/api/main.ts"], PROJECT);
}

/** @param {string} section */
function inEachRuntime(section) {
  const args = [`${PROJECT}/bench/api/main.js`, ...corpus, section];
  run(BUN, args);
  run(DENO, ["run", "-A", "--no-lock", ...args]);
  if (section !== "calls") for (const node of nodes) run(node, args);
}

/** @type {Record<string, () => void>} */
const SECTIONS = {
  table: () => native(["table"], {}, nodes.slice(-1)),
  duel: () => native(["duel", ...pathOption("chart")]),
  everyday: () => native(["everyday", "unlearnt"]),
  alignments: () => native(["alignments"], {}, [process.execPath]),
  paper: () => native(["duel", "--backend", "avx512-paper"]),
  avx2: () =>
    native(["duel", "everyday", "unlearnt", "--backend", "avx2"], { SIMDUTF_FORCE_IMPLEMENTATION: "haswell" }),
  neon: () => native(["neon"], {}, [process.execPath]),
  lengths: () => native(["lengths"]),
  errors: () => native(["errors"], {}, [process.execPath]),
  large: () => native(["large"], {}, [process.execPath]),
  operations: () => native(["operations", "orders"]),
  calls: () => inEachRuntime("calls"),
  grid: () => inEachRuntime("grid"),
  /** Bun's own simdutf reads the same variable. */
  "bun-avx2"() {
    const env = { ...process.env, ZUTF_BACKEND: "avx2", SIMDUTF_FORCE_IMPLEMENTATION: "haswell" };
    for (const section of ["grid", "results"]) run(BUN, [`${PROJECT}/bench/api/main.js`, ...corpus, section], { env });
  },
  streams: () => inEachRuntime("streams"),
  columns: () => inEachRuntime("columns"),
  threads: () => run(process.execPath, [`${PROJECT}/bench/api/main.js`, ...corpus, "threads"]),
  pages: () => inEachRuntime("pages"),
  "multi-byte": () => inEachRuntime("multi-byte"),
  "iconv-lite": () => inEachRuntime("iconv-lite"),
  mailbox: () => run(process.execPath, ["zig-out/bench/api/mailbox.js", ...corpus]),
  wasm: () => inEachRuntime("wasm"),
  results: () => inEachRuntime("results"),
  start: () =>
    run(process.execPath, ["zig-out/bench/api/start.js", ...pathOption("before"), process.execPath, BUN, DENO]),
  command: () => run(process.execPath, ["zig-out/bench/api/command.js", ...corpus, process.execPath, BUN, DENO]),
};

const unknown = positionals.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) {
  console.error(`unknown section "${unknown}"; there are ${Object.keys(SECTIONS).join(", ")}`);
  process.exit(2);
}
zig(["build", "bench"]);
bundleForNode(
  ["bench/kernels/main.ts", "bench/api/command.ts", "bench/api/start.ts", "bench/api/mailbox.ts"],
  "zig-out",
);
installPacked();
console.log(`${cpus()[0].model}; Node.js ${process.versions.node}; simdutf ${process.versions.simdutf}`);
for (const name of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) SECTIONS[name]();
