/** Detection on the short everyday files that have little to go by, and `fallback`. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as zutf from "zutf";
import { concat, hex, randomSource, SAMPLE, test } from "../support/helpers.ts";

const le = (text: string) => new Uint8Array(Buffer.from(text, "utf16le"));
const be = (text: string) => new Uint8Array(Buffer.from(text, "utf16le").swap16());
const utf8 = (text: string) => new Uint8Array(Buffer.from(text));

const LOCALES = "en de pl vi tr ru el he ar fa hi bn pa ta th ka hy am zh ja ko".split(" ");
const LANGUAGES = "en fr de es it pt nl sv pl cs ru uk el tr he ar hi th vi ko ja zh fi hu".split(" ");
const REGIONS = "US GB FR DE JP CN KR IN BR EG RU CA AU MX ZA TH".split(" ");

function wordsOf(locale: string): string[] {
  const dates = (options, count, day) =>
    Array.from({ length: count }, (_, index) =>
      new Intl.DateTimeFormat(locale, { ...options, timeZone: "UTC" }).format(index * day * 864e5),
    );
  const names = (type, codes) => codes.map((code) => new Intl.DisplayNames(locale, { type }).of(code));
  return [
    ...dates({ month: "long" }, 12, 31),
    ...dates({ weekday: "long" }, 7, 1),
    ...dates({ dateStyle: "long" }, 4, 97),
    ...names("language", LANGUAGES),
    ...names("region", REGIONS),
  ];
}

test("short lines in twenty languages, as UTF-16 without a BOM and as UTF-8", () => {
  const random = randomSource(16);
  const [wrong, declined, lost] = [[], [], []];
  let total = 0;
  for (const locale of LOCALES) {
    const words = wordsOf(locale);
    for (let round = 0; round < 120; round++) {
      const phrase = Array.from({ length: 1 + random(3) }, () => words[random(words.length)]).join(
        [" ", ", ", ""][random(3)],
      );
      const line = phrase + ["\n", "\r\n"][random(2)];
      const padding = new Uint8Array(2 + 2 * random(40));
      for (const shape of [
        (bytes) => bytes,
        (bytes) => concat(...Array(2 + random(100)).fill(bytes)),
        (bytes) => concat(bytes, padding),
      ]) {
        if (zutf.detect(shape(utf8(line)))?.encoding !== "utf-8") lost.push(line);
        for (const [encoding, encode] of [
          ["utf-16le", le],
          ["utf-16be", be],
        ]) {
          const found = zutf.detect(shape(encode(line)))?.encoding;
          total++;
          if (found !== encoding) (found ? wrong : declined).push(`${encoding} ${line}`);
        }
      }
    }
  }
  console.log(`of ${total} texts in UTF-16, ${wrong.length} were detected wrongly and ${declined.length} declined`);
  assert.deepEqual(lost, []);
  assert.ok(wrong.length < 0.0005 * total, JSON.stringify(wrong.slice(0, 30)));
  assert.ok(declined.length < 0.02 * total, JSON.stringify(declined.slice(0, 30)));
});

test("line ends show width and order, and padding shows nothing", () => {
  for (const text of [
    "你好\r\n",
    "そうですね。\r\n".repeat(200),
    "ありがとうございました\r\n",
    "🦊📚".repeat(18),
    `Disk label${"\0".repeat(6)}`,
    "去状清意読量済最",
  ]) {
    assert.equal(zutf.detect(le(text))?.encoding, "utf-16le", text);
    assert.equal(zutf.detect(be(text))?.encoding, "utf-16be", text);
  }
  const log = "12:00 started\n12:01 déjà vu\n";
  for (const text of [
    "./a.txt\0./b.txt\0",
    "foo\0bar\0baz\0",
    "\0".repeat(4096) + log,
    `Disk label${"\0".repeat(12)}`,
    "1\n2\n3\n4\n".repeat(300),
    "id\x01name\x01city\n1\x01Zoë\x01Köln\n",
    "\x1b[1mbold\x1b[0m\x07\n",
    "\0".repeat(70_000),
  ])
    assert.equal(zutf.detect(utf8(text))?.encoding, "utf-8", JSON.stringify(text.slice(-30)));
});

test("where two readings stay plausible, it declines and names both", () => {
  for (const errors of ["strict", "replace"])
    assert.throws(() => zutf.decode(le("измерени"), "auto", { errors, fallback: "cp1252" }), {
      kind: "undetected",
      message: /could be utf-16le or utf-8/,
    });
  assert.equal(zutf.detect(le("измерени")), undefined);
});

test("damage in UTF-16 is named as that", () => {
  const src = concat(le("a.txt\r\nhi"), hex("01 d8"), le("7.txt\r\n"));
  assert.throws(() => zutf.decode(src, "auto"), {
    kind: "surrogate",
    encoding: "utf-16le",
    offset: 18,
    message: /unpaired surrogate/,
  });
});

test("text that changes encoding is refused, with the place", () => {
  const parts = { "utf-8": utf8, "utf-16le": le, "utf-16be": be };
  for (const [first, second] of [
    ["dist/\n", ".env.local\r\n"],
    ["node_modules/\r\nbuild\r\n", "*.log\r\nout\r\n"],
    ["first line\n".repeat(9), "second\n"],
  ]) {
    for (const [before, after] of [
      ["utf-8", "utf-16le"],
      ["utf-8", "utf-16be"],
      ["utf-16le", "utf-8"],
      ["utf-16be", "utf-8"],
      ["utf-16le", "utf-16be"],
    ]) {
      const src = concat(parts[before](first), parts[after](second));
      assert.equal(zutf.detect(src), undefined, `${before}, ${after}: ${first}`);
      const message = new RegExp(
        `mixed encodings: it changes from ${before} to ${after} at offset ${parts[before](first).length}\\b`,
      );
      assert.throws(() => zutf.decode(src, "auto"), { message }, `${before}, ${after}: ${first}`);
    }
  }
});

function inChunks(src, size, options) {
  const decoder = new zutf.Decoder("auto", options);
  let text = "";
  for (let start = 0; start < src.length; start += size) text += decoder.push(src.subarray(start, start + size));
  return text + decoder.finish();
}

test("a fallback is decided by the 64 KiB from the first byte beyond ASCII, in a stream as in one call", () => {
  const options = { fallback: "cp1252" };
  const [ascii, filler] = [utf8("k\n ".repeat(40_000)), (length) => utf8("k".repeat(length))];
  const cases = [
    [hex("63 61 66 e9"), "café"],
    [utf8(SAMPLE), SAMPLE],
    [le(SAMPLE), SAMPLE],
    [concat(ascii, hex("80")), `${"k\n ".repeat(40_000)}€`],
    [concat(ascii, utf8("é"), filler(65_533), hex("ff")), `${"k\n ".repeat(40_000)}Ã©${"k".repeat(65_533)}ÿ`],
    [concat(utf8("é"), filler(65_533), utf8("é")), `é${"k".repeat(65_533)}é`],
  ];
  for (const [src, expected] of cases) {
    assert.ok(zutf.decode(src, "auto", options) === expected);
    for (const size of [999, 70_000]) assert.ok(inChunks(src, size, options) === expected);
  }
  const late = concat(utf8("é"), filler(65_534), hex("ff"));
  for (const call of [() => zutf.decode(late, "auto", options), () => inChunks(late, 999, options)])
    assert.throws(call, { offset: 65_536 });
  assert.equal(new zutf.Decoder("auto", options).push(concat(ascii, hex("e9"))).length, ascii.length);
  assert.deepEqual(zutf.detect(hex("e9 20"), options), { encoding: "windows-1252", bomLength: 0 });
  assert.equal(zutf.decode(hex("6b e9"), "auto", { fallback: "utf-8", errors: "replace" }), "k\ufffd");
  assert.throws(() => zutf.decode(ascii, "auto", { fallback: "utf-16le" }), {
    name: "RangeError",
    message: /^options\.fallback /,
  });
});
