/** Runs TypeScript test files under each runtime. */

import { readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import process from "node:process";
import { BUN, bundleForNode, DENO, ROOT, run } from "./tools.mjs";

/** @param {string} folder */
export function testsIn(folder) {
  return readdirSync(join(ROOT, folder)).flatMap((name) => (name.endsWith(".test.ts") ? [`./${folder}/${name}`] : []));
}

/** @param {string[]} files */
export function onNode(files) {
  console.log(`\n== Node.js: ${files.length} files`);
  const folder = `zig-out/test-${process.pid}`;
  bundleForNode(files, folder);
  process.once("exit", () => rmSync(join(ROOT, folder), { recursive: true, force: true }));
  run(process.execPath, [
    "--test",
    "--test-reporter=spec",
    "--test-concurrency=2",
    ...files.map((file) => `${folder}/${basename(file, ".ts")}.js`),
  ]);
}

/** @param {string[]} files */
export function onEachRuntime(files) {
  console.log(`\n== Bun: ${files.length} files`);
  run(BUN, ["test", ...files]);
  console.log(`\n== Deno: ${files.length} files`);
  run(DENO, ["test", "-A", "--no-check", "--no-lock", ...files]);
  onNode(files);
}
