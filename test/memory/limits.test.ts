/** A call whose result can outgrow its input refuses past its limit, before it has taken the memory. */

import assert from "node:assert/strict";
import { inFolder, LINUX_ONLY, put, run, SELF, test } from "../support/helpers.ts";

/** Each call, what it must say, and the MiB that it may borrow beside the inputs. */
const REFUSALS = [
  [
    "zutf.transcode(filled(2 ** 25, 0xff), 'utf-8', 'utf-32le', { errors: 'replace', replacement: 'k'.repeat(32) })",
    /may total/,
    60,
  ],
  [
    "zutf.decodeMany(filled(65536, 0xe9), new Int32Array(1e5), 'cp1251', { lengths: new Int32Array(1e5).fill(65536) })",
    /may total/,
    30,
  ],
  ["zutf.decodeMany(filled(1, 0), new Uint8Array(2 ** 26 + 1))", /offsets.length must be at most/, 100],
  ["zutf.encodeMany(Array(3000).fill('k'.repeat(2 ** 20)))", /may total/, 30],
  [
    "zutf.decode(filled(70_000, 0xff), 'utf-8', { errors: 'replace', replacement: 'k'.repeat(32000) })",
    /runtime's limit/,
    30,
  ],
  ["zutf.transcode(filled(1e6, 0xff), 'utf-8', 'latin1', { errors: 'replace', replacement: LONG })", /may total/, 200],
  [
    "zutf.transcode(filled(1e6, 0xff), 'utf-8', 'latin1', { errors: 'replace', replacement: LONG, substitute: 'translit' })",
    /may total/,
    200,
  ],
  ["zutf.encode('中'.repeat(1e6), 'latin1', { substitute: () => LONG })", /may total/, 200],
  ["zutf.encodeMany(Array(1e5).fill('中'), 'latin1', { substitute: () => LONG })", /may total/, 200],
  ["web.parseForm(new Uint8Array(2 ** 27 + 1))", /src.byteLength must be at most/, 160],
  ["web.parseForm(filled(2 ** 24 + 2, 'a&'))", /at most 8388608 fields/, 160],
  ["web.decodeDocument(filled(1, 0), { contentType: ';'.repeat(2 ** 18 + 1) })", /contentType.length/, 30],
];

/** The same for calls that succeed. */
const SUCCESSES = [
  [
    "zutf.transcode(filled(5e7, 'ke\\u0301' + 'é'.repeat(998)), 'utf-8', 'latin1', { substitute: 'translit' }).length",
    /^25000000$/,
    220,
  ],
  ["web.parseForm(filled(4e6, 'a&')).size", /^2000000$/, 330],
  ["zutf.encodeMany(Array(1e6).fill('café'), 'latin1', { substitute: 'html' }).bytes.length", /^4000000$/, 100],
];

const scriptFor = (call) => `
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import * as zutf from "zutf";
import * as web from "zutf/web";
const [filled, LONG] = [(length, fill) => Buffer.alloc(length, fill), "k".repeat(30000)];
const peak = () => /VmHWM:\\s*(\\d+)/.exec(readFileSync("/proc/self/status", "latin1"))[1] / 1024;
const before = peak();
let said;
try {
  said = String(${call});
} catch (error) {
  said = error instanceof RangeError ? error.message : "no RangeError";
}
console.log(JSON.stringify([said, peak() - before]));
`;

for (const [call, expected, mostMebibytes] of [...REFUSALS, ...SUCCESSES])
  test(
    `${call} takes under ${mostMebibytes} MiB`,
    () =>
      inFolder((folder) => {
        const { status, stdout, stderr } = run([...SELF, put(folder, "main.mjs", scriptFor(call))]);
        assert.equal(status, 0, stderr);
        const [said, mebibytes] = JSON.parse(stdout);
        assert.match(said, expected);
        assert.ok(mebibytes < mostMebibytes, `it took ${mebibytes} MiB`);
      }),
    LINUX_ONLY,
  );
