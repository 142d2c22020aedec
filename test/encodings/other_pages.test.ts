/** The code pages that came after cp850, EBCDIC among them; spellings; and names. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import iconvLite from "iconv-lite";
import { decode, encode, encodedLength, encodingOf, maxTranscodedLength, transcode } from "zutf";
import * as web from "zutf/web";
import { ENCODINGS } from "../support/encodings.ts";
import {
  hex,
  inFolder,
  LINUX_ONLY,
  lacks,
  PROVEN_ELSEWHERE,
  put,
  randomSource,
  run,
  test,
  testOnEachBackend,
} from "../support/helpers.ts";

const PAGES = ENCODINGS.slice(ENCODINGS.indexOf("euc-kr") + 1, ENCODINGS.indexOf("cp1149") + 1);
const ALL_BYTES = Uint8Array.from({ length: 256 }, (_, byte) => byte);
const NO_GLIBC = LINUX_ONLY || PROVEN_ELSEWHERE || lacks("iconv", "--version");

testOnEachBackend("each page is iconv-lite's where that has it, and long text goes there and back", () => {
  const random = randomSource(5);
  for (const page of PAGES) {
    const characters = decode(ALL_BYTES, page, { errors: "replace" });
    // Its KOI8-RU lacks the punctuation, and these Mac pages are out of date.
    if (iconvLite.encodingExists(page) && !/koi8-ru|mac-(croatian|greek|iceland|romania|turkish)/.test(page))
      assert.equal(characters, iconvLite.decode(Buffer.from(ALL_BYTES), page), page);
    const defined = characters.replaceAll("\ufffd", "");
    const text = defined + Array.from({ length: 300 }, () => defined[random(defined.length)]).join("");
    const bytes = encode(text, page);
    assert.deepEqual(
      [bytes.length, decode(bytes, page), transcode(bytes, page, "utf-8")],
      [text.length, text, encode(text)],
      page,
    );
    assert.deepEqual(transcode(encode(text), "utf-8", page), bytes);
    for (const missing of ["中", "\ufffd", "🦊"])
      assert.throws(() => encode(text + missing, page), { kind: "unmappable", offset: text.length });
  }
  assert.deepEqual(encode("A\n中", "cp037", { errors: "replace" }), hex("c1 25 6f"));
});

test(
  "each page that glibc has is glibc's on every byte that it defines, but for those that the docs list",
  () =>
    inFolder((folder) => {
      const manual = readFileSync("docs/encodings.md", "utf8");
      let compared = 0;
      for (const page of PAGES) {
        const lineFeed = encode("\n", page)[0];
        const bytes = ALL_BYTES.filter((byte) => byte !== lineFeed);
        const input = put(folder, "bytes", Uint8Array.from([...bytes].flatMap((byte) => [byte, lineFeed])));
        const outputs = [page, page.replace("cp", "ibm")].map(
          (name) => run(["iconv", "-c", "-f", name, "-t", "utf-8", input]).stdout,
        );
        const lines = (outputs[0] || outputs[1]).split("\n");
        if (lines.length === 1) continue;
        compared++;
        const differing = [...bytes].filter(
          (byte, index) => lines[index] && lines[index] !== decode(Uint8Array.of(byte), page, { errors: "skip" }),
        );
        const listed = new RegExp(`^\\| \`${page}\` +\\|([^|]*)`, "m").exec(manual)?.[1].match(/\w\w/g) ?? [];
        assert.deepEqual(differing, [...hex(listed.join(""))], page);
      }
      assert.ok(compared > 55, `${compared}`);
    }),
  NO_GLIBC,
);

test("windows-1258 and windows-1255 spell letters out, as glibc does", () => {
  assert.deepEqual(encode("Việt", "windows-1258"), hex("56 69 ea f2 74"));
  assert.deepEqual(transcode(encode("\ufb2a\ufb2c"), "utf-8", "windows-1255"), hex("f9 d1 f9 cc d1"));
  const long = "Tiếng Việt ".repeat(9000);
  assert.ok(decode(encode(long, "cp1258"), "cp1258").normalize() === long);
  assert.ok(encodedLength("\ufb2c", "cp1255") <= maxTranscodedLength(2, "utf-16le", "cp1255"));
});

test("ISO-8859-11, TIS-620 and KOI8-RU are themselves, but in zutf/web", () => {
  assert.deepEqual([decode(hex("93"), "ISO-8859-11"), decode(hex("93"), "KOI8-RU")], ["\x93", "“"]);
  assert.throws(() => decode(hex("93"), "TIS-620"), { kind: "out-of-range" });
  for (const [label, text] of Object.entries({ "iso-8859-11": "“", iso885911: "“", "tis-620": "“", "koi8-ru": "⌠" }))
    assert.equal(new web.TextDecoder(label).decode(hex("93")), text);
  for (const label of ["cp852", "utf-7", "wtf-8", "koi8-t", "cp932"])
    assert.throws(() => new web.TextDecoder(label), RangeError);
});

test("encodingOf gives the canonical name, and an unknown name has a code", () => {
  const names = {
    1252: "windows-1252",
    cp28591: "latin1",
    "ANSI_X3.4-1986": "ascii",
    "ISO_646.irv:1991": "ascii",
    IBM037: "cp037",
    CP936: "gbk",
    GB2312: "gbk",
    CP949: "euc-kr",
    CP950: "big5",
    UTF16: "utf-16",
    auto: undefined,
    constructor: undefined,
    "": undefined,
  };
  for (const [name, canonical] of Object.entries(names)) assert.equal(encodingOf(name), canonical, name);
  assert.deepEqual(ENCODINGS.map(encodingOf), [...ENCODINGS]);
  assert.throws(() => encodingOf(null), TypeError);
  assert.throws(() => decode(hex("6b"), "klingon"), { name: "RangeError", code: "ERR_ENCODING_NOT_SUPPORTED" });
});
