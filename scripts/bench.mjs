/** `npm run bench [-- [--corpus DIR] [--before DIR] [--write] [SECTION]...]`: see docs/performance.md. */

import "./lib/setup.mjs";
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { resolve } from "node:path";
import process from "node:process";
import { parseArgs } from "node:util";
import { hasMicromamba, otherNode } from "./lib/conda.mjs";
import { writeFigures } from "./lib/figures.mjs";
import { preparePeers } from "./lib/peers.mjs";
import { BUN, bundleForNode, DENO, run, zig } from "./lib/tools.mjs";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    corpus: { type: "string" },
    chart: { type: "string" },
    before: { type: "string" },
    write: { type: "boolean" },
  },
});
/** @param {"corpus" | "chart" | "before"} name */
const pathOption = (name) => (values[name] ? [`--${name}`, resolve(process.env.INIT_CWD ?? ".", values[name])] : []);
const corpus = pathOption("corpus");

const hasNewestNode = process.platform === "linux" && process.arch === "x64" && hasMicromamba();
const nodes = [process.execPath, ...(hasNewestNode ? [otherNode("newest")] : [])];
if (!hasNewestNode)
  console.log("**SKIPPED: Node.js 26, and two builds of simdutf** (they need x86-64 Linux and micromamba)");

/** @param {string[]} args */
function native(args, env = {}) {
  run(process.execPath, ["zig-out/bench/kernels/main.js", ...corpus, ...args], { env: { ...process.env, ...env } });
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

const NATIVE =
  "table everyday alignments neon varied errors large operations short short-calls orders legacy rarer cliffs";
const IN_RUNTIMES = "calls real fields grid streams columns pages multi-byte iconv-lite awkward writing wasm results";
/** @param {string} names @param {(name: string) => void} start */
const sections = (names, start) => Object.fromEntries(names.split(" ").map((name) => [name, () => start(name)]));
/** simdutf reads this, Bun's own included. */
const ON_AVX2 = { SIMDUTF_FORCE_IMPLEMENTATION: "haswell" };

/** @type {Record<string, () => void>} */
const SECTIONS = {
  duel: () => native(["duel", ...(values.write ? ["--chart", "docs/chart.svg"] : pathOption("chart"))]),
  ...sections(NATIVE, (name) => native([name])),
  before: () => native(["before", ...pathOption("before")]),
  paper: () => native(["duel", "--backend", "avx512-paper"]),
  avx2: () =>
    native(
      [..."duel everyday varied errors operations short legacy rarer cliffs".split(" "), "--backend", "avx2"],
      ON_AVX2,
    ),
  ...sections(IN_RUNTIMES, inEachRuntime),
  "bun-avx2"() {
    const env = { ...process.env, ...ON_AVX2, ZUTF_BACKEND: "avx2", ZUTF_BENCH_FIGURES: "" };
    for (const section of ["grid", "results"]) run(BUN, [`${PROJECT}/bench/api/main.js`, ...corpus, section], { env });
  },
  threads: () => run(process.execPath, [`${PROJECT}/bench/api/main.js`, ...corpus, "threads"]),
  mailbox: () => run(process.execPath, ["zig-out/bench/api/mailbox.js", ...corpus]),
  judging: () => run(BUN, ["bench/api/judging.ts"]),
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
preparePeers();
bundleForNode(
  ["bench/kernels/main.ts", "bench/api/command.ts", "bench/api/start.ts", "bench/api/mailbox.ts"],
  "zig-out",
);
installPacked();
const figures = resolve("zig-out/bench/figures.jsonl");
process.env.ZUTF_BENCH_FIGURES = figures;
console.log(`${cpus()[0].model}; Node.js ${process.versions.node}`);
for (const name of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) {
  writeFileSync(figures, "");
  SECTIONS[name]();
  if (values.write) for (const page of ["docs/performance.md", "README.md"]) writeFigures(page, figures);
}
