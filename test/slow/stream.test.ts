import assert from "node:assert/strict";
import { inFolder, put, run, SELF, test } from "../support/helpers.ts";

const CHUNKS = 5 * 2 ** 14;

// Every chunk but the first starts inside a character.
const script = (drain: string) => `
import process from "node:process";
import { Readable } from "node:stream";
import { encode, Transcoder, TranscodeStream } from "zutf";
import { TranscodeTransform } from "zutf/node";
const twice = encode("中kЖ🦊text, ".repeat(8192));
const before = process.memoryUsage().rss;
let [produced, peak] = [0, 0];
function* source() {
  yield twice.subarray(0, 1);
  for (let index = 0; index < ${CHUNKS}; index++) {
    if (index % 64 === 0) peak = Math.max(peak, process.memoryUsage().rss - before);
    yield twice.subarray(1, 65537);
  }
  yield Uint8Array.of(0x6b);
}
try {
  ${drain}
} catch ({ kind, offset }) {
  console.log(JSON.stringify({ kind, offset, produced, mebibytes: Math.round(peak / 2 ** 20) }));
}`;

const DRAINS = {
  Transcoder:
    'const transcoder = new Transcoder("auto", "utf-16le"); for (const chunk of source()) produced += transcoder.push(chunk).length;',
  TranscodeStream:
    'for await (const { length } of ReadableStream.from(source()).pipeThrough(new TranscodeStream("auto", "utf-16le"))) produced += length;',
  TranscodeTransform:
    'for await (const { length } of Readable.from(source()).pipe(new TranscodeTransform("auto", "utf-16le"))) produced += length;',
};

for (const [name, drain] of Object.entries(DRAINS)) {
  test(`${name}: 5 GiB pass in under 100 MiB, with the right offset at the end`, () =>
    inFolder((folder) => {
      const { mebibytes, ...outcome } = JSON.parse(run([...SELF, put(folder, "main.mjs", script(drain))]).stdout);
      console.log(`${name} added ${mebibytes} MiB`);
      assert.deepEqual(outcome, { kind: "missing-continuation", offset: 5 * 2 ** 30, produced: CHUNKS * 4096 * 22 });
      assert.ok(mebibytes < 100, `${mebibytes} MiB`);
    }));
}
