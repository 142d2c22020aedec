import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { inFolder, put } from "./helpers.ts";

const SCRIPT = `
import { parentPort, workerData } from "node:worker_threads";
const bytes = new Uint8Array(workerData.buffer);
const stop = new Int32Array(workerData.stop);
const versions = ["k", "é", "中", "🦊", "k\\0"].map((text) => new TextEncoder().encode(text.repeat(bytes.length)).slice(0, bytes.length));
parentPort.postMessage("ready");
for (let turn = 0; !Atomics.load(stop, 0); turn++) bytes.set(versions[turn % versions.length]);
`;

/** Runs `body` while a worker keeps refilling a shared buffer with texts of different widths. */
export function whileRewritten(byteLength: number, body: (bytes: Uint8Array) => void): Promise<void> {
  return inFolder(async (folder) => {
    const workerData = { buffer: new SharedArrayBuffer(byteLength), stop: new SharedArrayBuffer(4) };
    const worker = new Worker(put(folder, "rewrite.mjs", SCRIPT), { workerData });
    await once(worker, "message");
    try {
      body(new Uint8Array(workerData.buffer));
    } finally {
      Atomics.store(new Int32Array(workerData.stop), 0, 1);
      await worker.terminate();
    }
  });
}
