/** The EBCDIC and Mac pages against the sources that `docs/encodings.md` puts before glibc. */

import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { canEncode, decode, encode, encodingOf } from "zutf";
import { ENCODINGS, MULTI_BYTE } from "../support/encodings.ts";
import { hex, lacks, PROVEN_ELSEWHERE, run, test } from "../support/helpers.ts";

const ALL_BYTES = Uint8Array.from({ length: 256 }, (_, byte) => byte);
const EBCDIC = ENCODINGS.filter((name) => encodingOf(`${name},swaplfnl`));
const REPLACE = { errors: "replace" };

test("the pages that glibc and iconv-lite have wrong are right", () => {
  for (const [name, bytes, text] of [
    ["cp871", "4a ce 99", "Þór"],
    ["cp278", "71 e0", "\\É"],
    ["cp290", "81 82 83 62", "ｱｲｳa"],
    ["cp875", "6a 74 dd", "|\xa0\u0387"],
    ["cp285", "a1", "¯"],
    ["cp1026", "9d bc", "¸¯"],
    ["cp870", "b0", "˙"],
    ["cp420", "45", "\u200b"],
    ["cp424", "78 8f b3 bc", "‗±•‾"],
    ["cp423", "6a 74 af ba ca cc", "|\xa0σς\xadâ"],
    ["cp880", "45 55 6a c0 d0", "єў|{}"],
    ["cp905", "9d b0 b7", "¸˙·"],
    ["cp918", "49 71", "\ufe8f\u06f1"],
    ["cp1132", "70", "₭"],
    ["cp10007", "b6", "∂"],
    ["mac-greek", "35 9c", "5€"],
    ["mac-croatian", "db", "€"],
    ["mac-iceland", "db", "€"],
    ["mac-is", "a0 dc db", "ÝÐ€"],
    ["mac-romania", "db af", "€Ș"],
    ["mac-turkish", "bd", "\u03a9"],
    ["ibm932", "80 a0 fd", "¢£¬"],
  ])
    assert.deepEqual([decode(hex(bytes), name), encode(text, name)], [text, hex(bytes)], name);
  for (const name of ["cp1390", "cp1399"]) assert.throws(() => decode(hex("3f ca"), name), { offset: 1 });
});

test("a page writes another form of one of its letters, one way", () => {
  for (const [name, text, bytes] of [
    ["cp1046", "ظ", "d8"],
    ["cp918", "ب", "49"],
    ["cp290", "ア", "81"],
    ["cp875", "·", "dd"],
    ["mac-iceland", "\u2126", "bd"],
    ["mac-romania", "Ş", "af"],
  ])
    assert.deepEqual([encode(text, name), canEncode(text, name, { roundTrip: true })], [hex(bytes), false], name);
});

test(
  "each EBCDIC page that ICU has is ICU's",
  () => {
    const known = run(["uconv", "-l"]).stdout.split(/\s+/);
    const shared = EBCDIC.filter((name) => known.includes(name.replace(/^cp0*/, "ibm-")));
    assert.ok(shared.length > 55, `${shared.length}`);
    for (const name of shared) {
      const inPairs = ALL_BYTES.slice(0x41, 0xff);
      const pairs = MULTI_BYTE.includes(name)
        ? [...inPairs].flatMap((lead) => [...inPairs].flatMap((trail) => [lead, trail]))
        : [];
      // ICU alone has a lira sign at 9A.
      const singles = ALL_BYTES.filter((byte) => byte !== 0x0e && (byte !== 0x9a || !/1026|1155/.test(name)));
      const input = Uint8Array.from([...singles, 0x0e, ...pairs, 0x0f]);
      const theirs = run(["uconv", "--callback", "skip", "-f", name.replace(/^cp0*/, "ibm-"), "-t", "utf-8"], {
        input,
      });
      assert.ok(decode(input, name, { errors: "skip" }) === theirs.stdout, name);
    }
  },
  PROVEN_ELSEWHERE || lacks("uconv", "--version"),
);

test(
  "the pages that ICU lacks are Microsoft's, and so is cp20932",
  () => {
    const pages = createRequire(resolve("package.json"))("codepage");
    // SheetJS has misprints in its first two codes.
    for (const [name, page] of Object.entries({ cp423: 20423, cp880: 20880, cp905: 20905, cp10007: 10007 }))
      assert.equal(decode(ALL_BYTES.slice(2), name, REPLACE), pages[page].dec.slice(2).join(""), name);
    for (let code = 0x8000; code <= 0xffff; code++) {
      const [text, expected] = [decode(Uint8Array.of(code >> 8, code), "cp20932", REPLACE), pages[20932].dec[code]];
      assert.equal(text[0], expected ?? "\ufffd", code.toString(16));
      if (expected) assert.equal(decode(encode(text, "cp20932"), "cp20932"), text);
    }
  },
  PROVEN_ELSEWHERE,
);

const BY_PYTHON = {
  macintosh: "mac_roman",
  "x-mac-cyrillic": "mac_cyrillic",
  "mac-centeuro": "mac_latin2",
  "mac-croatian": "mac_croatian",
  "mac-greek": "mac_greek",
  "mac-iceland": "mac_iceland",
  "mac-is": "mac_iceland",
  "mac-romania": "mac_romanian",
  "mac-turkish": "mac_turkish",
};

test(
  "the Mac pages are Apple's current ones, as Python has them",
  () => {
    const program = "import json, sys; print(json.dumps([bytes(range(256)).decode(name) for name in sys.argv[1:]]))";
    assert.deepEqual(
      Object.keys(BY_PYTHON).map((name) => decode(ALL_BYTES, name)),
      JSON.parse(run(["python3", "-c", program, ...Object.values(BY_PYTHON)]).stdout),
    );
  },
  PROVEN_ELSEWHERE || lacks("python3", "--version"),
);
