/** Inputs and counts past 2^32. This needs about 12 GiB of memory. */

import assert from "node:assert/strict";
import { constants } from "node:buffer";
import process from "node:process";
import * as zutf from "zutf";
import { hex, RUNTIME, test, testOnEachBackend } from "../support/helpers.ts";

const latin1 = new Uint8Array(2 ** 31).fill(0xe9);
const utf8 = new Uint8Array(2 ** 32);

testOnEachBackend("counts of 2^32 are exact", () => {
  utf8.fill(0, -4);
  assert.equal(zutf.transcodedLength(latin1, "latin1", "utf-8"), 2 ** 32);
  assert.deepEqual(zutf.transcodeInto(latin1, utf8, "latin1", "utf-8"), {
    status: "ok",
    consumed: 2 ** 31,
    produced: 2 ** 32,
  });
  assert.deepEqual(utf8.subarray(-4), hex("c3 a9 c3 a9"));
  assert.deepEqual(zutf.transcodeInto(utf8, latin1, "utf-8", "latin1"), {
    status: "ok",
    consumed: 2 ** 32,
    produced: 2 ** 31,
  });
  assert.equal(zutf.transcodedLength(utf8, "utf-8", "utf-32le"), 2 ** 33);
  utf8[2 ** 32 - 1] = 0x6b;
  assert.deepEqual(zutf.validate(utf8, "utf-8"), {
    status: "invalid",
    consumed: 2 ** 32 - 2,
    error: "missing-continuation",
  });
  assert.deepEqual(zutf.utf16ToUtf8Into(Uint16Array.of(0x6b), utf8), { status: "ok", consumed: 1, produced: 1 });
});

test("a result beyond the runtime's limit is refused, with the limit", () => {
  assert.throws(() => zutf.decode(latin1, "latin1"), {
    name: "RangeError",
    message: new RegExp(`limit is ${constants.MAX_STRING_LENGTH}`),
  });
  // Deno's arrays are limited only by memory.
  if (RUNTIME === "deno") return;
  const before = process.memoryUsage().rss;
  assert.throws(() => zutf.transcode(latin1, "latin1", "utf-32le"), {
    name: "RangeError",
    message: new RegExp(`limit is ${constants.MAX_LENGTH}`),
  });
  assert.ok(process.memoryUsage().rss - before < 2 ** 26);
});

test(
  "mixed text that is too long for a string is refused before any of it is made",
  () => {
    const src = latin1.subarray(0, constants.MAX_STRING_LENGTH + 1000);
    const before = process.memoryUsage().rss;
    assert.throws(() => zutf.decode(src, "utf-8", { errors: "fallback", fallback: "cp1252" }), /limit is/);
    assert.ok(process.memoryUsage().rss - before < 2 ** 26);
  },
  RUNTIME === "bun" && "Bun's strings can be longer than this input",
);

if (RUNTIME === "deno") {
  test("an input beyond 2^32 bytes", () => {
    const src = new Uint8Array(2 ** 32 + 101);
    src[2 ** 32 + 100] = 0xff;
    assert.deepEqual(zutf.validate(src, "utf-8"), {
      status: "invalid",
      consumed: 2 ** 32 + 100,
      error: "out-of-range",
    });
    assert.equal(zutf.utf8ToUtf16Into(src, new Uint16Array(200)).produced, 200);
  });
}
