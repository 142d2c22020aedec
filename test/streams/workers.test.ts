/** A stream leaves nothing running behind it. */

import assert from "node:assert/strict";
import { inFolder, put, RUNTIME, run, SELF, test } from "../support/helpers.ts";

const WORKER = `
import { DecodeStream } from "zutf";
const chunk = new Uint8Array(2 ** 20).fill(0xe9);
const source = new ReadableStream({ pull: (controller) => controller.enqueue(chunk) });
const start = Date.now();
let hasTold = false;
for await (const _ of source.pipeThrough(new DecodeStream("cp1251")))
  if (!hasTold && Date.now() > start + 20) hasTold = !postMessage("busy");
`;

const MAIN = `
const { dlopen } = Deno;
Deno.dlopen = (path, symbols) => {
  if (Object.values(symbols).some((each) => each.nonblocking)) console.log("it may run on another thread");
  return dlopen(path, symbols);
};
await Promise.all(Array.from({ length: 4 }, () => new Promise((resolve) => {
  const worker = new Worker(import.meta.resolve("./worker.mjs"), { type: "module" });
  worker.onmessage = () => resolve(worker.terminate());
})));
await import("zutf");
console.log("done");
`;

test(
  "terminating a Worker in the middle of a stream does no harm",
  () =>
    inFolder((folder) => {
      put(folder, "worker.mjs", WORKER);
      const { status, stdout, stderr } = run([...SELF, put(folder, "main.mjs", MAIN)], { timeout: 120_000 });
      assert.deepEqual([status, stdout], [0, "done\n"], stderr);
    }),
  RUNTIME !== "deno" && "only Deno unloads a library with its Worker",
);
