/** Columns, offsets and the string streams, each against its one-at-a-time definition. */

import assert from "node:assert/strict";
import * as zutf from "zutf";
import {
  concat,
  detach,
  hex,
  randomBytes,
  randomSource,
  randomText,
  streamOf,
  test,
  testOnEachBackend,
} from "../support/helpers.ts";
import { bytesOf, ENCODINGS, oracle, read, unitsOf } from "../support/oracle.ts";
import { whileRewritten } from "../support/rewriter.ts";

const ERRORS = ["strict", "replace", "skip"] as const;
const UNITS = ["utf-8", "utf-16", "utf-32"] as const;

/** A call's result, or what its error says. */
function outcome(call) {
  try {
    return call();
  } catch (error) {
    if (!(error instanceof zutf.TranscodeError)) throw error;
    return { kind: error.kind, offset: error.offset, index: error.index };
  }
}

function oneAtATime(fields, convert) {
  const results = fields.map((field) => outcome(() => convert(field)));
  const index = results.findIndex((result) => result.kind);
  return index < 0 ? results : { ...results[index], index };
}

/** Mostly short, some empty, and in some rounds one that is larger than a slab or many that fill several. */
function randomFields(random, round: number): string[] {
  const texts = Array.from({ length: round % 12 === 0 ? 5000 : random(30) }, () =>
    randomText(random, random(3) && random(25)),
  );
  if (round % 5 === 0) texts.splice(random(texts.length), 0, randomText(random, 50).repeat(700));
  return texts;
}

testOnEachBackend("decodeMany equals decode on each field", () => {
  const random = randomSource(11);
  for (let round = 0; round < 90; round++) {
    const [encoding, errors] = [random(2) ? "utf-8" : ENCODINGS[random(7)], ERRORS[random(3)]];
    const fields = randomFields(random, round).map((text) => zutf.encode(text, encoding, { errors: "replace" }));
    const src = concat(hex("ff"), ...fields, hex("ff"));
    const offsets = [1];
    for (const { length } of fields) offsets.push(offsets.at(-1) + length);
    const victim = 1 + random(fields.length - 1);
    if (round % 4 === 1) src[random(src.length)] = [0x80, 0xdc, 0xff][random(3)];
    if (round % 4 === 2 && offsets[victim] < offsets[victim + 1])
      offsets[victim] += 1 + random(Math.min(2, offsets[victim + 1] - offsets[victim]));
    const cut = fields.map((_, index) => src.subarray(offsets[index], offsets[index + 1]));
    assert.deepEqual(
      outcome(() => zutf.decodeMany(src, offsets, encoding, { errors })),
      oneAtATime(cut, (field) => zutf.decode(field, encoding, { errors, bom: "keep" })),
    );
  }
});

testOnEachBackend("encodeMany and encodedLength equal encode on each string", () => {
  const random = randomSource(12);
  for (let round = 0; round < 90; round++) {
    const [encoding, errors] = [random(2) ? "utf-8" : ENCODINGS[random(7)], ERRORS[random(3)]];
    const texts = randomFields(random, round);
    texts.splice(random(texts.length), 0, ...[[], ["k\ud83e", "", "\udd8ak"], ["\udc00"], []][round % 4]);
    // A field has no BOM, so its U+FEFF is as unmappable as any other character.
    const asField = (text) => (encoding.startsWith("utf") ? text : text.replace(/^\ufeff/, "\ufffe"));
    const fields = oneAtATime(texts, (text) => zutf.encode(asField(text), encoding, { errors }));
    const offsets = [0];
    if (!fields.kind) for (const { length } of fields) offsets.push(offsets.at(-1) + length);
    const expected = fields.kind ? fields : { bytes: concat(...fields), offsets: Int32Array.from(offsets) };
    assert.deepEqual(
      outcome(() => zutf.encodeMany(texts, encoding, { errors })),
      expected,
    );
    const [text, options] = [
      texts.join(""),
      { errors, bom: encoding.startsWith("utf") ? ["keep", "strip", "add"][round % 3] : "keep" },
    ];
    assert.deepEqual(
      outcome(() => zutf.encodedLength(text, encoding, options)),
      outcome(() => zutf.encode(text, encoding, options).length),
    );
  }
});

test("a boundary inside a character is bad text in both fields", () => {
  for (const [encoding, bytes, middle] of [
    ["utf-8", "6b f0 9f a6 8a 6b", 3],
    ["utf-16le", "6b 00 3e d8 8a dd 6b 00", 4],
  ]) {
    const call = (errors) => zutf.decodeMany(hex(bytes), [0, middle, hex(bytes).length], encoding, { errors });
    assert.throws(() => call("strict"), { kind: "incomplete", index: 0, message: /^field 0: / });
    assert.deepEqual(call("skip"), ["k", "k"]);
  }
  assert.deepEqual(zutf.encodeMany(["\ud83e", "\udd8a"], "utf-16be", { errors: "replace" }).bytes, hex("fffd fffd"));
});

/** For each position in `from`, its character's start in `to`; or the first error. */
function positionTable(text, from, to, errors) {
  const [src, encoding, own] =
    typeof text === "string" ? [unitsOf(text), "utf-16le", "utf-16"] : [text, "utf-8", "utf-8"];
  const size = own === "utf-16" ? 2 : 1;
  const table = [];
  let passed = 0;
  for (let at = 0; at < src.length; ) {
    const [length, value] = read(src, at, encoding);
    if (typeof value === "string" && errors === "strict") return { kind: value, offset: at / size, index: undefined };
    const character = typeof value === "number" ? String.fromCodePoint(value) : errors === "skip" ? "" : "\ufffd";
    const widths = {
      "utf-8": bytesOf(character, "utf-8").length,
      "utf-16": character.length,
      "utf-32": [...character].length,
      [own]: length / size,
    };
    table.push(...Array(widths[from]).fill(passed));
    passed += widths[to];
    at += length;
  }
  return [...table, passed];
}

testOnEachBackend("mapOffsets equals a table made one character at a time", () => {
  const random = randomSource(13);
  for (let round = 0; round < 200; round++) {
    const [from, to, errors] = [UNITS[random(3)], UNITS[random(3)], ERRORS[random(3)]];
    const string =
      round === 1 ? `${"é".repeat(32767)}🦊k` : randomText(random, random(200)).slice(random(2), -1 - random(2));
    const text = round % 2 ? string : randomBytes(random, "utf-8", random(round % 20 ? 200 : 3000));
    const table = positionTable(text, from, to, errors);
    const offsets = table.kind
      ? [0]
      : [table.length - 1, ...Array.from({ length: random(300) }, () => random(table.length))];
    if (random(2)) offsets.sort((a, b) => a - b);
    const expected = table.kind ? table : Uint32Array.from(offsets, (offset) => table[offset]);
    assert.deepEqual(
      outcome(() => zutf.mapOffsets(text, offsets, from, to, { errors })),
      expected,
    );
    if (!table.kind)
      assert.throws(() => zutf.mapOffsets(text, [0, table.length, 0], from, to, { errors }), {
        name: "RangeError",
        message: /^offsets\[1\] /,
      });
  }
});

test("offsets may be any integer array, and are checked", () => {
  const src = bytesOf("kéé", "utf-8");
  const small = [Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array];
  for (const offsets of [
    ...small.map((List) => List.of(1, 3, 5)),
    BigInt64Array.of(1n, 3n, 5n),
    BigUint64Array.of(1n, 3n, 5n),
  ]) {
    assert.deepEqual(zutf.decodeMany(src, offsets), ["é", "é"]);
    assert.deepEqual(zutf.mapOffsets(src, offsets, "utf-8", "utf-16"), Uint32Array.of(1, 2, 3));
    assert.equal(Number(offsets[1]), 3);
  }
  const wrong = [
    [0, -1],
    [0, 0.5],
    [0, 6],
    [0, Number.NaN],
    [0, 2 ** 32],
    [0, 1 / 0],
    Int32Array.of(0, -1),
    Int8Array.of(0, -1),
    Uint32Array.of(0, 2 ** 32 - 1),
    BigInt64Array.of(0n, -1n),
    BigUint64Array.of(0n, 2n ** 32n + 1n),
  ];
  for (const call of [
    (offsets) => zutf.decodeMany(src, offsets),
    (offsets) => zutf.mapOffsets(src, offsets, "utf-8", "utf-8"),
  ]) {
    for (const offsets of wrong) assert.throws(() => call(offsets), { name: "RangeError", message: /^offsets\[1\] / });
    for (const offsets of ["01", [0, "1"], { length: 1 }])
      assert.throws(() => call(offsets), { name: "TypeError", message: /^offsets/ });
    assert.equal(call([]).length, 0);
  }
  assert.throws(() => zutf.decodeMany(src, [3, 1]), { name: "RangeError", message: /^offsets\[1\] .*the one before/ });
  assert.throws(() => zutf.mapOffsets(src, [0], "utf-16le", "utf-8"), { name: "RangeError", message: /^from / });
  assert.throws(() => zutf.encodeMany(["k", null]), { name: "TypeError", message: /^texts\[1\] / });
});

test("a getter among the offsets cannot make the source's length stale", () => {
  for (const call of [
    (src, offsets) => zutf.decodeMany(src, offsets),
    (src, offsets) => zutf.mapOffsets(src, offsets, "utf-8", "utf-16"),
  ]) {
    const src = new Uint8Array(4000);
    const offsets = Object.defineProperty([0, 0], 1, { get: () => detach(src.buffer) ?? 4000 });
    assert.throws(() => call(src, offsets), { name: "RangeError", message: /length, 0/ });
  }
});

test("a worker may rewrite the text and the offsets", () =>
  whileRewritten(4000, (shared) => {
    const ascending = Array.from({ length: 101 }, (_, index) => 40 * index);
    for (let round = 0; round < 1000; round++) {
      assert.equal(zutf.decodeMany(shared, ascending, "utf-8", { errors: "replace" }).length, 100);
      assert.ok(
        zutf
          .mapOffsets(shared, shared.subarray(0, 99), "utf-8", "utf-16", { errors: "replace" })
          .every((offset) => offset < 256),
      );
    }
  }));

const DECODERS = {
  async Decoder(chunks, parts, ...args) {
    const decoder = new zutf.Decoder(...args);
    for (const chunk of chunks) parts.push(decoder.push(chunk));
    parts.push(decoder.finish());
  },
  async DecodeStream(chunks, parts, ...args) {
    for await (const part of streamOf(chunks).pipeThrough(new zutf.DecodeStream(...args))) parts.push(part);
  },
};

for (const [name, drive] of Object.entries(DECODERS)) {
  test(`${name}: every chunking gives the text of decode, up to its error`, async () => {
    const streams = [
      ["utf-8", "EF BB BF 7A EF BB BF"],
      ["utf-8", "6B F0 9F A6 8A E2"],
      ["utf-8", "E2 E2 82 AC FF"],
      ["utf-16be", "FE FF D8 3E DD 8A 00"],
      ["utf-16le", "3E D8 3E D8 8A DD"],
      ["utf-32le", "8A F9 01 00 6B"],
      ["windows-1252", "6B 80 E9"],
      ["auto", "FF FE 6B 00 00 DC"],
      ["auto", "00 6F 00 6B"],
    ];
    for (const [from, bytes] of streams) {
      const src = hex(bytes);
      for (const errors of ERRORS) {
        const whole = outcome(() => zutf.decode(src, from, { errors }));
        const expected = whole.kind
          ? [zutf.decode(src.subarray(0, whole.offset), from), whole.kind, whole.offset]
          : [whole];
        for (let cuts = 0; cuts < 2 ** (src.length - 1); cuts++) {
          const starts = [...src.keys()].filter((start) => start === 0 || (cuts >> (start - 1)) & 1);
          const parts = [];
          const failure = await drive(
            starts.map((start, index) => src.subarray(start, starts[index + 1])),
            parts,
            from,
            { errors },
          ).catch((error) => error);
          assert.deepEqual(
            [parts.join("") + (failure?.text ?? ""), ...(failure ? [failure.kind, failure.offset] : [])],
            expected,
          );
        }
      }
    }
  });
}

testOnEachBackend('errors: "skip" equals the oracle', () => {
  const random = randomSource(14);
  for (const from of ENCODINGS) {
    for (const to of ENCODINGS) {
      const src = concat(randomBytes(random, from, 90), hex("dc dc ff 80"), randomBytes(random, from, 90));
      const { output } = oracle(src, from, to, { errors: "skip" });
      assert.deepEqual(zutf.transcode(src, from, to, { errors: "skip" }), output);
      assert.equal(zutf.transcodedLength(src, from, to, { errors: "skip" }), output.length);
    }
  }
  const long = concat(new Uint8Array(2 ** 20).fill(0xff), hex("c3 a9"));
  assert.equal(zutf.decode(long, "utf-8", { errors: "skip" }), "é");
  assert.deepEqual(zutf.transcode(long, "utf-8", "latin1", { errors: "skip" }), hex("e9"));
});

test("long texts with more offsets than one batch holds", () => {
  const text = "kЖ中🦊".repeat(30_000);
  const starts = (widths: number[]) =>
    Uint32Array.from({ length: 120_001 }, (_, index) => (index >> 2) * widths[4] + widths[index & 3]);
  const [bytes, units] = [starts([0, 1, 3, 6, 10]), starts([0, 1, 2, 3, 5])];
  for (const src of [text, zutf.encode(text)]) {
    assert.deepEqual(zutf.mapOffsets(src, bytes, "utf-8", "utf-16"), units);
    assert.deepEqual(zutf.mapOffsets(src, units.slice().reverse(), "utf-16", "utf-8"), bytes.slice().reverse());
  }
});

test("mapOffsets finds bad text long after the last offset", () => {
  const text = `${"é".repeat(100_000)}\udc00k`;
  const units = Uint16Array.from({ length: text.length }, (_, index) => text.charCodeAt(index));
  for (const [input, offset] of [
    [text, 100_000],
    [units, 100_000],
    [zutf.encode(text, "wtf-8"), 200_000],
  ]) {
    assert.throws(() => zutf.mapOffsets(input, [1], "utf-16", "utf-8"), { kind: "surrogate", offset });
    assert.deepEqual(zutf.mapOffsets(input, [1], "utf-16", "utf-8", { errors: "replace" }), Uint32Array.of(2));
  }
});
