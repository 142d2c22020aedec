/** Takes a UTF-8 file to UTF-16 and back. `npm start` runs this under Bun and Deno. */

import { readFileSync } from "node:fs";
import process from "node:process";
import { backend, type Result, utf8ToUtf16Into, utf16ToUtf8Into } from "zutf";

const path = process.argv[2];
const bytes = readFileSync(path);
const units = new Uint16Array(bytes.length);
const again = new Uint8Array(bytes.length);

function report(title: string, inputBytes: number, convert: () => Result): Result {
  const result = convert();
  if (result.status !== "ok") {
    console.error(`${path}: ${result.error ?? result.status} at offset ${result.consumed}`);
    process.exit(1);
  }
  const repeats = Math.ceil(1e9 / (inputBytes + 1000));
  const start = performance.now();
  for (let repeat = 0; repeat < repeats; repeat++) convert();
  const speed = (inputBytes * repeats) / (performance.now() - start) / 1e6;
  console.log(`  ${title}: consumed ${result.consumed}, produced ${result.produced}, ${speed.toFixed(1)} GB/s`);
  return result;
}

const { bun, deno } = process.versions;
console.log(`${bun ? `Bun ${bun}` : `Deno ${deno}`}, backend ${backend()}, ${path}`);
const text = units.subarray(0, report("UTF-8 → UTF-16", bytes.length, () => utf8ToUtf16Into(bytes, units)).produced);
report("UTF-16 → UTF-8", text.byteLength, () => utf16ToUtf8Into(text, again));
if (!bytes.equals(again)) throw new Error("the round trip changed the text");
