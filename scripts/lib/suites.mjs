/** Runs test files under each runtime, two jobs at a time. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { otherNode } from "./conda.mjs";
import { BUN, bundleForNode, DENO, ROOT } from "./tools.mjs";

/** @typedef {{ title: string, command: string[], env?: Record<string, string>, cwd?: string }} Job */

const TOOLS = join(ROOT, "test/tools/node_modules");

export const PINNED = { Bun: BUN, Deno: DENO, "Node.js": process.execPath };
/** With the pinned ones, the oldest and newest of each. */
export const otherVersions = () => ({
  "Bun 1.2": join(TOOLS, "bun-1.2/bin/bun"),
  "Bun 1.3": join(TOOLS, "bun-1.3/bin/bun"),
  "Bun 1.5": join(TOOLS, "bun-1.5/bin/bun"),
  "Deno 2.2": join(TOOLS, "deno-2.2/deno"),
  "Node.js 20.6": otherNode("oldest"),
  "Node.js 26": otherNode("newest"),
});

/** @param {string[]} folders */
export function testsIn(...folders) {
  const paths = folders.flatMap((folder) => readdirSync(join(ROOT, folder)).map((name) => `./${folder}/${name}`));
  return paths.filter((path) => path.endsWith(".test.ts"));
}

let bundles = 0;
/** @type {string[]} */
const temporary = [];
process.once("exit", () => {
  for (const folder of temporary) rmSync(join(ROOT, folder), { recursive: true, force: true });
});

/** @param {string[]} files */
function bundled(files) {
  const folder = `zig-out/test-${process.pid}-${bundles++}`;
  temporary.push(folder);
  return bundleForNode(files, folder);
}

/**
 * One file that imports all the others. Bun 1.2 would silently run the tests of only the first.
 * @param {string[]} files
 */
function joined(files) {
  const path = `./zig-out/joined-${bundles++}.test.ts`;
  writeFileSync(join(ROOT, path), files.map((file) => `await import(".${file}");\n`).join(""));
  return path;
}

/**
 * @param {Record<string, string>} runtimes Programs by name.
 * @param {string[]} files
 * @param {Record<string, string>} env
 * @returns {Job[]}
 */
export function jobsOn(runtimes, files, env = {}) {
  return Object.entries(runtimes).map(([name, program]) => {
    const title = [name, ...Object.entries(env).map((entry) => entry.join("=")), `${files.length} files`].join(", ");
    if (name === "Bun 1.2") return { title, env, command: [program, "test", joined(files)] };
    if (name.startsWith("Bun")) return { title, env, command: [program, "test", ...files] };
    if (name.startsWith("Deno"))
      return { title, env, command: [program, "test", "-A", "--no-check", "--no-lock", ...files] };
    return { title, env, command: [program, "--test", "--test-reporter=spec", ...bundled(files)] };
  });
}

/** @param {string[]} files */
export function onNode(files) {
  return jobsOn({ "Node.js": process.execPath }, files);
}

/** The lines of tests that passed. */
const PASSED = /^(\(pass\) |\s*✔ |.* \.\.\. ok \().*\n/gm;

/** @param {Job} job @param {number} minutes */
async function succeeds({ title, command: [program, ...args], env, cwd = ROOT }, minutes) {
  const start = Date.now();
  const child = spawn(program, args, {
    cwd,
    env: { ...process.env, NO_COLOR: "1", ...env },
    stdio: ["ignore", "pipe", "pipe"],
    timeout: minutes * 60_000,
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding("utf8").on("data", (text) => {
      output += text;
    });
  const [status] = await once(child, "close");
  console.log(`\n== ${title}: ${status === 0 ? "passed" : "FAILED"} in ${Math.round((Date.now() - start) / 1000)} s`);
  console.log(output.replace(PASSED, "").replace(/^(running \d+ tests? from .*|test\/\S+:|)\n/gm, ""));
  return status === 0;
}

/**
 * Runs every job, and then ends this program if any failed. A job is stopped after `minutes`, unless that is 0.
 * @param {Job[]} jobs
 */
export async function runAll(jobs, { atOnce = 2, minutes = 15 } = {}) {
  const waiting = [...jobs];
  /** @type {string[]} */
  const failed = [];
  async function work() {
    for (let job = waiting.shift(); job; job = waiting.shift())
      if (!(await succeeds(job, minutes))) failed.push(job.title);
  }
  await Promise.all(Array.from({ length: atOnce }, work));
  if (failed.length === 0) return;
  console.error(`failed: ${failed.join("; ")}`);
  process.exit(1);
}
