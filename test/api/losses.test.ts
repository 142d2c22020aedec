/** Calls that once lost text, misplaced an error or never returned. */

import assert from "node:assert/strict";
import * as zutf from "zutf";
import { concat, hex, streamOf, test } from "../support/helpers.ts";

const { decode, encode, Encoder, findProblems } = zutf;

test("bytes that stand for other ASCII are not taken for their own characters", () => {
  const padding = "k".repeat(300_000);
  for (const [name, src, text] of [
    ["armscii-8", hex("61 a5 62 a4"), "a(b)"],
    ["isiri-3342", hex("61 a8 62 a9"), decode(hex("61 a8 62 a9"), "isiri-3342")],
  ]) {
    assert.match(text, /^[ -~]+$/);
    assert.equal(decode(src, "auto", { fallback: name }), text);
    assert.ok(decode(concat(src, encode(padding)), name) === text + padding, name);
  }
});

test("a stream class stays failed once a caller's function has thrown", () => {
  const failure = new Error("no");
  const refuse = () => {
    throw failure;
  };
  const encoder = new Encoder("iso-2022-jp", { substitute: refuse });
  assert.throws(() => encoder.push(5), TypeError);
  assert.deepEqual(encoder.push("a"), hex("61"));
  const decoder = new zutf.Decoder("auto", { fallback: refuse });
  for (const call of [
    () => encoder.push("日🦊"),
    () => encoder.push("本"),
    () => encoder.finish(),
    () => decoder.push(new Uint8Array(70_000).fill(0xe9)),
    () => decoder.push(hex("61")),
  ])
    assert.throws(call, (error) => error === failure);
});

test("a stream that is transferred converts, or else refuses to go", async () => {
  const stream = new zutf.TranscodeStream("latin1", "utf-8");
  let moved = stream;
  try {
    moved = structuredClone(stream, { transfer: [stream] });
  } catch (error) {
    assert.match(error.name, /DataCloneError|TypeError/);
  }
  const reader = streamOf([hex("e9")])
    .pipeThrough(moved)
    .getReader();
  assert.deepEqual((await reader.read()).value, hex("c3 a9"));
  assert.ok((await reader.read()).done);
});

test('"translit" places a lone surrogate that ends a chunk', () => {
  for (const errors of ["strict", "replace"]) {
    const encoder = new Encoder("latin1", { substitute: "translit", errors });
    const encodeAll = () => concat(encoder.push("\ud83e"), encoder.push("z"), encoder.finish());
    if (errors === "strict") assert.throws(encodeAll, { kind: "surrogate", offset: 0, message: /U\+D83E/ });
    else assert.deepEqual(encodeAll(), encode("?z"));
  }
});

test("offsets count the text as it was before composing", () => {
  const text = `${"e\u0301\u0323a\u0301".repeat(9000)}中и\u0306`;
  const offsets = [];
  const substitute = [
    "translit",
    (character, offset) => (offsets.push(offset) && character === "中" ? "#" : undefined),
  ];
  assert.throws(() => encode(text, "latin1", { substitute }), { kind: "unmappable", offset: 45_001 });
  assert.throws(() => zutf.transcode(encode(text), "utf-8", "latin1", { substitute }), { offset: 72_003 });
  assert.deepEqual(offsets, [45_000, 45_001, 72_000, 72_003]);
});

test("a stream takes text that needs a call for each character in short steps", async () => {
  const [marked, damaged] = [encode("e\u0302\u0301".repeat(50_000)), new Uint8Array(250_000).fill(0xff)];
  for (const [src, options] of [
    [marked, { substitute: "translit" }],
    [damaged, { errors: "replace", replacement: "#" }],
  ]) {
    const chunks = [];
    const reader = streamOf([src])
      .pipeThrough(new zutf.TranscodeStream("utf-8", "ascii", options))
      .getReader();
    for (let next = await reader.read(); !next.done; next = await reader.read()) chunks.push(next.value);
    assert.ok(chunks.every(({ length }) => length <= 8192));
    assert.deepEqual(concat(...chunks), zutf.transcode(src, "utf-8", "ascii", options));
  }
});

test("columns count what was read before a problem, in its shift and past earlier problems", () => {
  const placesIn = (src, from) => Array.from(findProblems(src, { from }), ({ line, column }) => [line, column]);
  assert.deepEqual(placesIn(hex("1b 24 42 0a 42"), "iso-2022-jp"), [[2, 1]]);
  const [hidden] = findProblems(encode("a\n€", "utf-7-imap"), { from: "utf-7-imap", to: "ascii" });
  assert.deepEqual([hidden.line, hidden.column], [2, 1]);
  const [second] = findProblems(encode("a\nþ", "ebcdic-is-friss"), { from: "ebcdic-is-friss", to: "ascii" });
  assert.equal(second.line, 2);
  const pairs = findProblems(hex("ab c4 ab c4"), { from: "euc-jis-2004", to: "latin1" });
  assert.deepEqual(
    Array.from(pairs, ({ column }) => column),
    [1, 3],
  );
  for (const length of [0, 32_765, 32_766, 32_767])
    assert.deepEqual(placesIn(concat(encode("k".repeat(length)), hex("83 34 b4 24")), "gb18030"), [
      [1, length + 1],
      [1, length + 3],
    ]);
});

test("a Uint16Array holds UTF-16 unless told otherwise, and that is counted in units", () => {
  const unitsOf = (text) => Uint16Array.from({ length: text.length }, (_, index) => text.charCodeAt(index));
  const [good, bad] = [unitsOf("é🦊k"), unitsOf("ab\udc00c")];
  assert.equal(decode(unitsOf("ab")), "ab");
  assert.deepEqual([zutf.isAscii(unitsOf("中")), zutf.isAscii(unitsOf("ab"))], [false, true]);
  const dst = new Uint16Array(3);
  assert.deepEqual(zutf.encodeInto("é🦊k", dst), { status: "output-full", consumed: 3, produced: 3 });
  assert.deepEqual(dst, unitsOf("é🦊"));
  assert.deepEqual(zutf.transcodeInto(good, dst, "utf-16le", "utf-16be"), {
    status: "output-full",
    consumed: 3,
    produced: 3,
  });
  assert.deepEqual(zutf.validate(bad, "utf-16le"), { status: "invalid", consumed: 2, error: "surrogate" });
  assert.deepEqual(zutf.decodeMany(good, [0, 1, 3, 4]), ["é", "🦊", "k"]);
  assert.deepEqual(zutf.decodeMany(good, [3, 0], "utf-16le", { lengths: [1, 3] }), ["k", "é🦊"]);
  assert.throws(() => zutf.decodeMany(good, [0, 5]), /at most the text's length, 4/);
  assert.deepEqual(zutf.mapOffsets(good, [1, 3, 4], "utf-16", "utf-8"), Uint32Array.of(2, 6, 7));
  assert.deepEqual(zutf.mapOffsets(unitsOf("\ufeffk"), [2], "utf-16", "utf-8", { bom: "strip" }), Uint32Array.of(1));
  assert.deepEqual([...findProblems(bad)], [{ kind: "surrogate", offset: 2, length: 1, line: 1, column: 3 }]);
  for (const call of [
    () => decode(bad),
    () => zutf.transcode(bad, "utf-16", "utf-8"),
    () => zutf.transcode(bad, "utf-16le", "ascii", { substitute: "translit" }),
    () => zutf.transcodedLength(bad, "utf-16le", "utf-8"),
    () => zutf.countCodePoints(bad, "utf-16le"),
    () => zutf.decodeMany(bad, [0, 4]),
    () => zutf.mapOffsets(bad, [4], "utf-16", "utf-8"),
  ])
    assert.throws(call, { kind: "surrogate", offset: 2, message: /at offset 2:/ });
  for (const first of ["translit", []]) {
    const substitute = [first, (_, offset) => `${offset}`].flat();
    assert.deepEqual(zutf.transcode(unitsOf("ab中"), "utf-16le", "ascii", { substitute }), encode("ab2"));
  }
  assert.deepEqual(zutf.validate(unitsOf("ab"), "utf-8"), { status: "ok", consumed: 4 });
});

test("a long chunk may end in a letter that waits for a mark", () => {
  const to = "shift_jis-2004";
  const [transcoder, text] = [new zutf.Transcoder("utf-8", to), `${"あ".repeat(87_381)}か`];
  assert.deepEqual(concat(transcoder.push(encode(text)), transcoder.finish()), encode(text, to));
  const encoder = new Encoder(to);
  assert.equal(encoder.push(`${"あ".repeat(9e6)}か`).length + encoder.finish().length, 18_000_002);
});

test("a guess cannot contradict ASCII that a stream has released", () => {
  const decoder = new zutf.Decoder("auto", { fallback: () => "cp1390" });
  assert.equal(decoder.push(encode("ss @".repeat(500))).length, 2000);
  assert.throws(() => decoder.push(hex("f1")) + decoder.finish(), { kind: "undetected" });
});

test("a BOM of the other byte order is named", () => {
  for (const [bytes, name] of [
    ["fe ff 00 61", "utf-16le"],
    ["ff fe 61 00", "utf-16be"],
    ["00 00 fe ff", "utf-32le"],
    ["ff fe 00 00", "utf-32be"],
  ])
    for (const options of [undefined, { bom: "strip" }])
      assert.throws(() => decode(hex(bytes), name, options), {
        offset: 0,
        message: /other byte order, so try "utf-(16|32)"/,
      });
  for (const options of [{ bom: "keep" }, { errors: "replace" }])
    assert.equal(decode(hex("fe ff"), "utf-16le", options), "\ufffe");
});

test("U+FFFE at the start of UTF-32 is no BOM, and may have a substitute", () => {
  const bytes = zutf.transcode(hex("fe ff 00 00 41 00 00 00"), "utf-32", "ascii", { substitute: ["translit", "html"] });
  assert.equal(decode(bytes), "&#65534;A");
});

test("a stream refuses a chunk from its own callback", () => {
  const encoder = new Encoder("latin1", { substitute: () => encoder.push("x") });
  assert.throws(() => encoder.push("a🦊"), /its own callback/);
});

test("an option counts even if it is not enumerable", () => {
  const options = Object.defineProperty({ errors: "strict" }, "roundTrip", { value: true });
  assert.throws(() => encode("¥", "shift_jis", options), { kind: "unmappable" });
});
