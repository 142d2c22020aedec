/** What holds for the encoding of every row, and the cases that glibc's users meet first. */

import assert from "node:assert/strict";
import * as zutf from "zutf";
import * as web from "zutf/web";
import { checkNumbers } from "../../scripts/tables/row.ts";
import { SWAP_STEP } from "../../src/generated/rows.ts";
import { ENCODINGS, MULTI_BYTE, STATEFUL } from "../support/encodings.ts";
import { concat, hex, IS_BRIEF, randomSource, test } from "../support/helpers.ts";
import { outcomeOf } from "../support/jobs.ts";

const { decode, encode, encodingOf, transcode } = zutf;
const WORDS = [
  ..."k1 \n~\\@\0¥é±αЖ€日本語中国體乂한ｶ𠂉𠀋",
  "か\u309a",
  "か",
  "き",
  "Ê\u0304",
  "Ê",
  "˩˥",
  "˥",
  "æ\u0300",
  "plain words, and more of them",
];

function textFor(name: string, random, count: number): string {
  const words = WORDS.filter((word) => zutf.canEncode(word, name, { roundTrip: true }));
  return words.length === 0 ? "" : Array.from({ length: count }, () => words[random(words.length)]).join("");
}

const inTwo = (stream, whole, cut) => [
  stream.push(whole.slice(0, cut)),
  stream.push(whole.slice(cut)),
  stream.finish(),
];

test("text goes there and back in every function, with chunks cut at every byte", () => {
  const random = randomSource(30);
  for (const name of ENCODINGS)
    for (let round = 0; round < (MULTI_BYTE.includes(name) && !IS_BRIEF ? 8 : 1); round++) {
      const text = textFor(name, random, 12);
      const [bytes, about] = [encode(text, name), `${name} ${escape(text)}`];
      assert.deepEqual(
        [decode(bytes, name), zutf.encodedLength(text, name), zutf.countCodePoints(bytes, name)],
        [text, bytes.length, [...text].length],
        about,
      );
      for (let cut = 0; cut <= bytes.length; cut++)
        assert.equal(inTwo(new zutf.Decoder(name), bytes, cut).join(""), text, about);
      for (let cut = 0; cut <= text.length; cut++)
        assert.deepEqual(concat(...inTwo(new zutf.Encoder(name), text, cut)), bytes, about);

      const long = textFor(name, random, round === 0 && MULTI_BYTE.includes(name) ? 40_000 : 600);
      const longBytes = encode(long, name);
      assert.ok(decode(longBytes, name) === long && decode(transcode(longBytes, name, "utf-8")) === long, name);
      assert.deepEqual(transcode(encode(long), "utf-8", name), longBytes, name);
      assert.ok(decode(transcode(longBytes, name, name), name) === long, name);
      if (STATEFUL.includes(name)) continue;

      assert.ok(longBytes.length <= zutf.maxTranscodedLength(2 * long.length, "utf-16le", name));
      const fields = [text, "", ...WORDS.filter((word) => zutf.canEncode(word, name, { roundTrip: true }))];
      const column = zutf.encodeMany(fields, name);
      assert.deepEqual(zutf.decodeMany(column.bytes, column.offsets, name), fields, about);
      const [parts, dst] = [[], new Uint8Array(6 + random(3))];
      for (let rest = text; rest; ) {
        const { consumed, produced, status } = zutf.encodeInto(rest, dst, name);
        assert.ok(consumed > 0 && status !== "invalid", about);
        parts.push(dst.slice(0, produced));
        rest = rest.slice(consumed);
      }
      assert.deepEqual(concat(...parts), bytes, about);
    }
});

test("a bad byte has its offset, and its replacement loses no line after it", () => {
  const random = randomSource(32);
  for (const name of MULTI_BYTE.filter((each) => !/tf-|cesu/.test(each)))
    for (let round = 0; round < (IS_BRIEF ? 5 : 40); round++) {
      const [before, after] = [encode(textFor(name, random, 5), name), `..${textFor(name, random, 5)}`];
      const src = concat(before, Uint8Array.of(0x80 + random(128)), encode(after, name));
      const { error } = outcomeOf(() => decode(src, name));
      if (error) assert.equal(error[2], before.length, `${name} ${src}`);
      const text = decode(src, name, { errors: "replace" });
      assert.ok(text.endsWith(after.slice(1)), `${name} ${src}`);
      for (let cut = 0; cut <= src.length; cut++)
        assert.equal(inTwo(new zutf.Decoder(name, { errors: "replace" }), src, cut).join(""), text);
    }
  assert.equal(decode(hex("c1 0e 4562 45 0f c2"), "cp930", { errors: "replace" }), "A日\ufffdB");
  assert.equal(decode(hex("1b242943 0e 47 0f 6b"), "iso-2022-kr", { errors: "replace" }), "\ufffdk");
  assert.throws(() => decode(hex("c1 0e fefe"), "cp930"), { kind: "out-of-range", offset: 2, message: /bytes FE FE/ });
});

test("each encoding reads all that it writes, and no byte but one as the control SUB", () => {
  const units = Uint16Array.from({ length: 0x10000 }, (_, unit) => (unit >> 11 === 0x1b ? 0x20 : unit));
  const all = decode(units, "utf-16le");
  const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  for (const name of IS_BRIEF ? ["ibm932", "cp1390"] : ENCODINGS) {
    assert.ok(zutf.isValid(encode(all, name, { errors: "skip" }), name), name);
    const subs = bytes.filter((byte) => decode(Uint8Array.of(byte), name, { errors: "skip" }) === "\x1a");
    // The upper half of ISIRI 3342 repeats the controls.
    assert.ok(subs.length < 2 || name === "isiri-3342", name);
  }
});

test("a row is refused if its number is taken, or does not fit in a mode", () => {
  const twin = (number) => ({ number: number + SWAP_STEP, name: "twin" });
  checkNumbers([twin(383)]);
  assert.throws(() => checkNumbers([twin(384)]), /twin is number 1024/);
  assert.throws(() => checkNumbers([twin(383), twin(383)]), /both number 1023/);
});

test("a page that has no question mark still replaces, in every function alike", () => {
  for (const name of ENCODINGS.filter((each) => !zutf.canEncode("?", each))) {
    const expected = encode(zutf.canEncode("\x1a", name) ? "\x1a".repeat(99) : "", name);
    const [text, errors] = ["中".repeat(99), "replace"];
    assert.deepEqual(
      [encode(text, name, { errors }), transcode(encode(text), "utf-8", name, { errors })],
      [expected, expected],
      name,
    );
    assert.equal(zutf.encodedLength(text, name, { errors }), expected.length, name);
  }
});

test("names write the repertoire that they promise", () => {
  for (const [text, name, bytes] of [
    ["〜—‖¢£¬", "shift_jis", "8160 815c 8161 8191 8192 81ca"],
    ["〜—‖¢£¬", "euc-jp", "a1c1 a1bd a1c2 a1f1 a1f2 a2cc"],
    ["〜", "iso-2022-jp", "1b2442 2141 1b2842"],
    ["\ue000", "CP932", "f040"],
    ["鷗é", "EUC-JP", "8fecbf 8fabb1"],
    ["嘅咗Ê\u0304Ê", "big5-hkscs", "9def 9df7 8862 8866"],
    ["A日本B", "IBM930", "c1 0e 4562 4566 0f c2"],
    ["A\n\x85", "ibm-1047,swaplfnl", "c1 15 25"],
    ["日\n", "IBM-939,SWAPLFNL", "0e 4562 0f 15"],
    ["中~", "HZ-GB-2312", "7e7b 5650 7e7d 7e7e"],
    ["@€", "gsm-03.38", "00 1b65"],
    ["é", "ISO6937", "c265"],
  ])
    assert.deepEqual(encode(text, name), hex(bytes), name);
  assert.deepEqual([decode(hex("fb48"), "big5-hkscs"), new web.TextDecoder("big5-hkscs").encoding], ["嘅", "big5"]);
  assert.equal(decode(encode("k~\nk~{VP~}"), "auto", { fallback: "hz" }), "kk中");
  assert.equal(decode(hex("c1 0e 4562 0f 4b".repeat(9)), "auto", { fallback: "cp930" }), "A日.".repeat(9));
  for (const label of ["iso-2022-kr", "cp50221", "johab", "1252"])
    assert.throws(() => new web.TextDecoder(label), RangeError);
});

test("a page's number is known in its usual forms, and a name in quotes", () => {
  const names = {
    65001: "utf-8",
    1200: "utf-16le",
    20127: "ascii",
    10000: "macintosh",
    20866: "koi8-r",
    utf8mb4: "utf-8",
    "SJIS-win": "shift_jis",
    cp866u: "cp1125",
    IBM01140: "cp1140",
    IBM00858: "cp858",
    CCSID01144: "cp1144",
    CCSID37: "cp037",
    ' "UTF-8"\r\n': "utf-8",
    "'latin1'": "latin1",
    "IBM037,swaplfnl": "cp037,swaplfnl",
    "utf-8,swaplfnl": undefined,
    ",swaplfnl": undefined,
    '"utf-8': undefined,
    ibm1200: undefined,
    "-": undefined,
  };
  for (const [name, canonical] of Object.entries(names)) assert.equal(encodingOf(name), canonical, name);
});
