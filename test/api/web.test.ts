/** `zutf/web` against the Encoding Standard, and against the runtime's own classes. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as web from "zutf/web";
import {
  concat,
  detach,
  hex,
  RUNTIME,
  randomBytes,
  randomSource,
  randomText,
  streamOf,
  test,
  VERSION,
} from "../support/helpers.ts";
import { bytesOf, oracle, stringOf, unitsOf, WINDOWS_1252_ROW } from "../support/oracle.ts";

const IS_OLD_BUN = RUNTIME === "bun" && /^1\.[23]\./.test(VERSION);
/** `builtin_bugs.test.ts` has the inputs on which these are wrong. */
const HAS_WRONG_ENCODER = IS_OLD_BUN || (RUNTIME === "node" && Number.parseInt(VERSION, 10) > 24);

function attempt(call) {
  try {
    return call();
  } catch (error) {
    return error instanceof TypeError ? TypeError : error;
  }
}

test("TextDecoder agrees with the oracle and the runtime's, whole and in chunks", () => {
  const random = randomSource(8);
  for (let round = 0; round < 1500; round++) {
    const label = ["utf-8", "utf-16le", "utf-16be"][round % 3];
    const options = { fatal: random(2) === 0, ignoreBOM: random(2) === 0 };
    const src = randomBytes(random, label, random(round % 10 ? 12 : 900));
    const { result, output } = oracle(src, label, "utf-16le", { errors: options.fatal ? "strict" : "replace" });
    const expected =
      result.status !== "ok"
        ? TypeError
        : options.ignoreBOM
          ? stringOf(output)
          : stringOf(output).replace(/^\ufeff/, "");
    const decoder = new web.TextDecoder(label, options);
    assert.equal(
      attempt(() => decoder.decode(src)),
      expected,
    );
    // Node.js 20 strips a second BOM from UTF-16, and Bun before 1.4 miscounts replacements.
    if (!IS_OLD_BUN && (RUNTIME !== "node" || label === "utf-8"))
      assert.equal(
        attempt(() => new TextDecoder(label, options).decode(src)),
        expected,
      );
    const [first, second] = [random(src.length), random(src.length)].sort((a, b) => a - b);
    const parts = [src.subarray(0, first), src.subarray(first, second), src.subarray(second)];
    assert.equal(
      attempt(() => parts.map((part) => decoder.decode(part, { stream: true })).join("") + decoder.decode()),
      expected,
    );
  }
});

test("TextEncoder agrees with the oracle and the runtime's", () => {
  const random = randomSource(9);
  const [ours, theirs] = [new web.TextEncoder(), new TextEncoder()];
  for (let round = 0; round < 1000; round++) {
    const text = randomText(random, random(round % 10 ? 30 : 900)).slice(random(3), -1 - random(3));
    assert.deepEqual(ours.encode(text), bytesOf(text, "utf-8"));
    const [mine, other] = Array(2)
      .fill(random(3 * text.length + 2))
      .map((room) => new Uint8Array(room).fill(0xa5));
    const counts = ours.encodeInto(text, mine);
    const { result, output } = oracle(unitsOf(text), "utf-16le", "utf-8", { errors: "replace" }, mine.length);
    assert.deepEqual(counts, { read: result.consumed / 2, written: result.produced });
    assert.deepEqual(mine, concat(output, other.subarray(output.length)));
    if (HAS_WRONG_ENCODER) continue;
    assert.deepEqual(ours.encode(text), theirs.encode(text));
    assert.deepEqual(counts, { ...theirs.encodeInto(text, other) });
    assert.deepEqual(mine, other);
  }
});

test("labels", () => {
  const names = {
    " UTF8\n": "utf-8",
    "unicode-1-1-utf-8": "utf-8",
    "\futf-16\t": "utf-16le",
    "ucs-2": "utf-16le",
    unicodeFFFE: "utf-16be",
    ascii: "windows-1252",
    "ISO_8859-1:1987": "windows-1252",
  };
  for (const [label, name] of Object.entries(names)) assert.equal(new web.TextDecoder(label).encoding, name);
  for (const label of [
    "",
    "utf-32le",
    "utf16le",
    "\vutf-8",
    "utf-8\xa0",
    "\0utf-8",
    "\u212Aoi8-r",
    "replacement",
    "iso-2022-kr",
    "constructor",
    null,
  ]) {
    assert.throws(() => new web.TextDecoder(label), RangeError, `${label}`);
  }
  assert.equal(
    new web.TextDecoder("l1", { fatal: true }).decode(Uint8Array.from({ length: 32 }, (_, index) => 0x80 + index)),
    WINDOWS_1252_ROW,
  );
});

test(
  "other encodings go to the runtime's decoder",
  () => {
    const decoder = new web.TextDecoder(" SJIS ", { fatal: true });
    assert.deepEqual([decoder.encoding, decoder.fatal], ["shift_jis", true]);
    assert.equal(decoder.decode(hex("82 a0")), "あ");
    // Bun 1.3 cannot stream it.
    if (!IS_OLD_BUN) assert.equal(decoder.decode(hex("82"), { stream: true }) + decoder.decode(hex("a0").buffer), "あ");
    assert.throws(() => decoder.decode(hex("82")), { name: "TypeError", code: "ERR_ENCODING_INVALID_ENCODED_DATA" });
  },
  attempt(() => new TextDecoder("sjis").encoding) !== "shift_jis" && "this runtime has no Shift_JIS",
);

test("errors have the codes that Node.js and Bun give", () => {
  const fatal = new web.TextDecoder("utf-8", { fatal: true });
  for (const [call, name, code] of [
    [() => fatal.decode(hex("ff")), "TypeError", "ERR_ENCODING_INVALID_ENCODED_DATA"],
    [() => fatal.decode(hex("6b ff"), { stream: true }), "TypeError", "ERR_ENCODING_INVALID_ENCODED_DATA"],
    [() => fatal.decode("k"), "TypeError", "ERR_INVALID_ARG_TYPE"],
    [() => fatal.decode(hex("6b"), 1), "TypeError", "ERR_INVALID_ARG_TYPE"],
    [() => new web.TextEncoder().encodeInto("k", []), "TypeError", "ERR_INVALID_ARG_TYPE"],
    [() => new web.TextDecoder("klingon"), "RangeError", "ERR_ENCODING_NOT_SUPPORTED"],
    [() => new web.TextDecoder("\xe9"), "RangeError", "ERR_ENCODING_NOT_SUPPORTED"],
  ])
    assert.throws(call, { name, code });
});

test("a stream may mix chunks that one call decodes with longer ones, cut anywhere", () => {
  const random = randomSource(10);
  const text = `\ufeff${"kЖ中🦊\ufeff".repeat(90_000)}`;
  for (const label of ["utf-8", "utf-16le", "utf-16be"]) {
    const period = bytesOf(text.slice(0, 6), label);
    const src = concat(Buffer.alloc(90_000 * period.length, period), bytesOf("\ufeff", label));
    const decoder = new web.TextDecoder(label, { fatal: true });
    let decoded = "";
    for (let start = 0; start < src.length; ) {
      const length = start > 9 && random(9) === 0 ? 2 ** 18 - 3 + random(7) : random(4);
      decoded += decoder.decode(src.subarray(start, start + length), { stream: true });
      start += length;
    }
    assert.ok(decoded === text.slice(1), label);
    assert.throws(() => decoder.decode(hex("dc dc")), { message: new RegExp(`offset ${src.length}:`) });
  }
});

test("arguments are converted and checked as Web IDL says", () => {
  const decoder = new web.TextDecoder({ toString: () => "utf-8" }, { fatal: 1, ignoreBOM: "" });
  assert.deepEqual(
    [decoder.fatal, decoder.ignoreBOM, new web.TextDecoder(undefined, null).fatal],
    [true, false, false],
  );
  assert.equal(decoder.decode(undefined, null), "");
  const encoder = new web.TextEncoder();
  assert.deepEqual(
    [encoder.encode(), encoder.encode(null), encoder.encode(12)],
    [hex(""), hex("6e756c6c"), hex("3132")],
  );
  const wrong = [
    () => new web.TextDecoder(Symbol("utf-8")),
    () => new web.TextDecoder("utf-8", 1),
    () => decoder.decode(null),
    () => decoder.decode("k"),
    () => decoder.decode(hex("6b"), true),
    () => decoder.decode(hex("ff")),
    () => encoder.encode(Symbol("k")),
    () => encoder.encodeInto("k", new Uint8ClampedArray(4)),
    () => encoder.encodeInto("k", new ArrayBuffer(4)),
    () => encoder.encode.call({}, "k"),
    () => web.TextDecoder.prototype.encoding,
  ];
  for (const call of wrong) assert.throws(call, (error) => error.constructor === TypeError, `${call}`);

  const dst = new Uint8Array(4);
  detach(dst.buffer);
  assert.deepEqual(encoder.encodeInto("k", dst), { read: 0, written: 0 });
});

test("the classes have the standard's shape", () => {
  const members = {
    TextDecoder: ["encoding", "fatal", "ignoreBOM", "decode"],
    TextEncoder: ["encoding", "encode", "encodeInto"],
    TextDecoderStream: ["encoding", "fatal", "ignoreBOM", "readable", "writable"],
    TextEncoderStream: ["encoding", "readable", "writable"],
  };
  for (const [name, Class] of Object.entries(web).filter(([name]) => name in members)) {
    assert.deepEqual(
      [Object.keys(Class.prototype), Class.length, `${new Class()}`],
      [members[name], 0, `[object ${name}]`],
    );
  }
  assert.deepEqual([web.TextDecoder.prototype.decode.length, web.TextEncoder.prototype.encodeInto.length], [0, 2]);
});

test("a decoder can be used again after a fatal error", () => {
  const decoder = new web.TextDecoder("utf-16le", { fatal: true });
  assert.equal(decoder.decode(hex("00"), { stream: true }), "");
  assert.throws(() => decoder.decode(hex("00 00")), TypeError);
  assert.equal(decoder.decode(hex("ff fe 6b 00")), "k");
});

async function through(stream, chunks) {
  const outputs = [];
  for await (const output of streamOf(chunks).pipeThrough(stream)) outputs.push(output);
  return outputs;
}

test("the streams emit no empty chunks, flush, and reject what they cannot take", async () => {
  assert.deepEqual(
    await through(new web.TextDecoderStream(), [hex("ef bb"), hex(""), hex("bf 6b f0 9f"), hex("a6 8a e2").buffer]),
    ["k", "🦊", "\ufffd"],
  );
  await assert.rejects(through(new web.TextDecoderStream("utf-8", { fatal: true }), [hex("e2")]), TypeError);
  for (const chunk of [undefined, "k", [0x6b]])
    await assert.rejects(through(new web.TextDecoderStream(), [chunk]), TypeError);
  assert.deepEqual(await through(new web.TextEncoderStream(), ["\ud83e", "", "\udd8a\ud83e", "\ud83e"]), [
    hex("f09fa68a"),
    hex("efbfbd"),
    hex("efbfbd"),
  ]);
  assert.deepEqual(
    concat(...(await through(new web.TextEncoderStream(), [undefined, 1]))),
    new TextEncoder().encode("undefined1"),
  );
});
