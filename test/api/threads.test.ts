/** The `threads` option, on inputs large enough to use them. The Zig tests try every seam. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as zutf from "zutf";
import { SAMPLE, test } from "../support/helpers.ts";

const sample = zutf.encode(SAMPLE);
const isSame = (first, second) => Buffer.compare(new Uint8Array(first.buffer), new Uint8Array(second.buffer)) === 0;

test("threads change no result: with errors, replacement and short output", () => {
  const src = new Uint8Array(Buffer.alloc(Math.ceil(2 ** 24 / sample.length) * sample.length, sample));
  assert.ok(isSame(zutf.utf8ToUtf16(src, { threads: "auto" }), zutf.utf8ToUtf16(src)));
  src[9_000_001] = 0xff;
  for (const [errors, room] of [
    ["strict", src.length],
    ["replace", src.length],
    ["skip", 5_000_001],
  ]) {
    const [alone, together] = [new Uint16Array(room).fill(0xa5a5), new Uint16Array(room).fill(0xa5a5)];
    assert.deepEqual(
      zutf.utf8ToUtf16Into(src, together, { errors, threads: 2 }),
      zutf.utf8ToUtf16Into(src, alone, { errors }),
    );
    assert.ok(isSame(alone, together));
  }
  const { consumed } = zutf.validate(src, "utf-8");
  assert.throws(() => zutf.transcode(src, "utf-8", "utf-32be", { threads: 1000 }), { offset: consumed });
  assert.throws(() => zutf.transcodedLength(src, "utf-8", "utf-32be", { threads: 3 }), { offset: consumed });
});

test("threads is a whole number from 1, or auto", () => {
  assert.equal(zutf.utf8ToUtf16Into(sample.subarray(0, 5), new Uint16Array(5), { threads: 8 }).produced, 5);
  for (const [threads, name] of [
    [0, "RangeError"],
    [1.5, "RangeError"],
    ["many", "RangeError"],
    [null, "TypeError"],
  ])
    assert.throws(() => zutf.utf8ToUtf16(sample, { threads }), { name, message: /^options\.threads / });
});
