/**
 * Chinese, Japanese and Korean against `@kayahr/text-encoding`, Deno's encoding_rs and glibc; and Unicode's other
 * forms.
 */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import iconvLite from "iconv-lite";
import * as zutf from "zutf";
import * as web from "zutf/web";
import {
  concat,
  hex,
  IS_BRIEF,
  inFolder,
  LINUX_ONLY,
  lacks,
  PEER_GARBLES,
  PROVEN_ELSEWHERE,
  put,
  RUNTIME,
  randomSource,
  randomText,
  run,
  test,
  testOnEachBackend,
  VERSION,
} from "../support/helpers.ts";

const { decode, encode, transcode } = zutf;
const DOUBLE_BYTE = ["shift_jis", "euc-jp", "gbk", "gb18030", "big5", "euc-kr"];
const ALL = [...DOUBLE_BYTE, "iso-2022-jp"];
const [REPLACE, SKIP] = [{ errors: "replace" }, { errors: "skip" }];
const NO_GLIBC = LINUX_ONLY || PROVEN_ELSEWHERE || lacks("iconv", "--version");
const NO_ORACLE = RUNTIME === "node" && /^20\.\d\./.test(VERSION) && "the oracle needs Node.js 20.10";
const oracle = NO_ORACLE ? {} : await import("@kayahr/text-encoding");
/** Older versions of Deno predate GB 18030-2022. */
const HAS_ENCODING_RS = RUNTIME === "deno" && new TextDecoder("gbk").decode(hex("a6d9")) === "\ufe10";
const DECODERS = [oracle.TextDecoder, ...(HAS_ENCODING_RS ? [TextDecoder] : [])];
const SWEPT = IS_BRIEF ? ["shift_jis"] : ALL;
const range = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
const product = (...lists: number[][]) =>
  lists.reduce((rows, list) => rows.flatMap((row) => list.map((each) => [...row, each])), [[]]);
const cached = (make) => {
  const results = new Map();
  return (key) => results.get(key) ?? results.set(key, make(key)).get(key);
};

function assertSame(actual: string, expected: string, name: string): void {
  if (actual === expected) return;
  const at = Math.max(0, expected.split("").findIndex((unit, index) => unit !== actual[index]) - 4);
  assert.equal(escape(actual.slice(at, at + 12)), escape(expected.slice(at, at + 12)), `${name} near ${at}`);
  assert.equal(actual.length, expected.length, name);
}

/** Each on a line of its own: every one- and two-byte sequence, and the longer ones that the encoding has. */
const everySequence = cached((name: string) => {
  const bytes = range(0, 255);
  let rows = [...product(bytes), ...product(range(0x80, 0xff), bytes)];
  if (name === "euc-jp") rows = rows.concat(product([0x8f], range(0xa0, 0xff), [0x41, 0x80, ...range(0xa0, 0xff)]));
  if (name === "gb18030")
    rows = rows.concat(
      product(
        [0x81, 0x82, 0x83, 0x84, 0x85, 0x8f, 0x90, 0xe3, 0xfe],
        range(0x30, 0x39),
        range(0x80, 0xff),
        range(0x2f, 0x3a),
      ),
    );
  if (name === "iso-2022-jp") {
    const shifted = (prefix, ...lists) =>
      product(...[...hex(prefix)].map((byte) => [byte]), ...lists).map((row) => [...row, ...hex("1b2842")]);
    rows = [
      ...shifted("1b2442", range(0x20, 0x7f), range(0x20, 0x7f)),
      ...["1b2842", "1b284a", "1b2849", "1b2440", "1b24", "1b"].flatMap((prefix) => shifted(prefix, bytes)),
    ];
  }
  const src = Uint8Array.from(rows.flatMap((row) => [...row, 0x0a]));
  return { src, expected: DECODERS.map((Decoder) => new Decoder(name).decode(src)) };
});

testOnEachBackend(
  "every sequence decodes as the standard says",
  () => {
    for (const name of SWEPT) {
      const { src, expected } = everySequence(name);
      // Outside `zutf/web`, ISO-2022-JP also allows what mail has.
      const text = name === "iso-2022-jp" ? new web.TextDecoder(name).decode(src) : decode(src, name, REPLACE);
      if (name === "iso-2022-jp") {
        const lines = Buffer.from(src).toString("latin1").split("\x1b(B\n");
        const isOfMail = (line) => line.endsWith("\x1b$B") || /^.[$(].[\0- \x7f]|^.[$(].$/s.test(line);
        const rest = Buffer.from(`${lines.filter((line) => !isOfMail(line)).join("\x1b(B\n")}`, "latin1");
        assert.ok(rest.length > 0.9 * src.length);
        assertSame(decode(rest, name, REPLACE), new DECODERS[0](name).decode(rest), name);
      }
      // The first oracle follows an older rule for EUC-JP, by which a bad trail from 80 is read again.
      const merged = (each: string) => (name === "euc-jp" ? each.replace(/\ufffd+/g, "\ufffd") : each);
      assertSame(merged(text), merged(expected[0]), name);
      for (const other of [...expected.slice(1), new web.TextDecoder(name).decode(src)]) assertSame(text, other, name);
    }
  },
  NO_ORACLE,
);

/**
 * The standard's bytes for each code point that has any. The oracle throws for the others, which is slow, so only the
 * decodable ones are tried.
 */
const everyCharacter = cached((name: string) => {
  const candidates = [...range(0, 0xd7ff), ...range(0xe000, 0xffff), ...range(0x20000, 0x2ffff), 0x10000, 0x10ffff];
  const encoder = new oracle.TextEncoder(name);
  // `oracles.test.ts` compares with glibc what is written beyond the standard.
  const isInStandard = (character: string) => {
    if (name === "gb18030") return true;
    try {
      return encoder.encode(character).length > 0;
    } catch {
      return false;
    }
  };
  const ours = candidates
    .map((value) => String.fromCodePoint(value))
    .filter((character) => zutf.encodedLength(character, name, SKIP) > 0 && isInStandard(character));
  const decodable = new Set(everySequence(name).expected[0]);
  for (const character of [...decodable, ..."¥‾−\ue5e5\ue78d\ue864"].filter(
    (each) => zutf.encodedLength(each, name, SKIP) === 0,
  ))
    assert.throws(() => encoder.encode(character), `${name} lacks U+${character.codePointAt(0).toString(16)}`);
  return { text: ours.join(""), expected: encoder.encode(ours.join("")) };
});

testOnEachBackend(
  "every code point encodes as the standard says",
  () => {
    for (const name of SWEPT) {
      const { text, expected } = everyCharacter(name);
      assert.ok(text.length > 7000 && Buffer.from(expected).equals(encode(text, name)), name);
      assert.ok(Buffer.from(expected).equals(transcode(encode(text), "utf-8", name)), name);
    }
  },
  NO_ORACLE,
);

test("gb18030 has all of the planes beyond the first, in order", () => {
  const scalars = Uint32Array.from({ length: 0x100000 }, (_, index) => 0x10000 + index);
  const bytes = transcode(scalars, "utf-32le", "gb18030");
  assert.ok(iconvLite.encode(decode(scalars, "utf-32le"), "gb18030").equals(bytes));
  assert.ok(Buffer.from(scalars.buffer).equals(transcode(bytes, "gb18030", "utf-32le")));
});

test(
  "glibc agrees on every pair that it defines, but for as many as the docs say",
  () =>
    inFolder((folder) => {
      const manual = readFileSync("docs/encodings.md", "utf8");
      const peers = {
        CP932: "shift_jis",
        SHIFT_JIS: "shift_jis",
        "EUC-JP": "euc-jp",
        GBK: "gbk",
        GB18030: "gb18030",
        BIG5: "big5",
        CP949: "euc-kr",
      };
      const found = Object.entries(peers).map(([peer, name]) => {
        const codes = [...product(range(0x20, 0xff)), ...product(range(0x81, 0xfe), range(0x40, 0xfe))]
          .map((code) => Uint8Array.from(code))
          .filter((code) => zutf.isValid(code, name) && zutf.countCodePoints(code, name) === 1);
        // Two line feeds, since glibc may take the first as a trail.
        const input = put(
          folder,
          "codes",
          Uint8Array.from(codes.flatMap((code, index) => [...code, ...Buffer.from(`\n\n${index}\t`)])),
        );
        const output = run(["iconv", "-c", "-f", peer, "-t", "utf-8", input]).stdout;
        const theirs = [...output.matchAll(/([^\t\n]*)\n\n(\d+)\t/g)].filter(
          ([, text, index]) =>
            text &&
            !(codes[index].length === 2 && (text < "\x80" || (name === "shift_jis" && /[¥‾\uff61-\uff9f]/.test(text)))),
        );
        assert.ok(theirs.length > 6000, peer);
        return `${peer} ${theirs.filter(([, text, index]) => text !== decode(codes[index], name)).length}`;
      });
      const has2022 = run(["iconv", "-f", "GB18030", "-t", "utf-8"], { input: hex("fe51") }).stdout === "\ue816";
      const rowOf = (peer) => (peer === "GB18030" && has2022 ? "GB18030-2022" : peer);
      assert.deepEqual(
        found,
        Object.keys(peers).map(
          (peer) => `${peer} ${new RegExp(`^\\| ${rowOf(peer)} +\\|[^|]*\\| (\\d+)`, "m").exec(manual)?.[1]}`,
        ),
      );
    }),
  NO_GLIBC,
);

test("bad input has its kind, offset and bytes", () => {
  for (const [name, bytes, kind, offset, shown] of [
    ["shift_jis", "6b 82 20", "missing-continuation", 1, "82 20"],
    ["shift_jis", "82 a0 85 40", "out-of-range", 2, "85 40"],
    ["shift_jis", "82 a0 82", "incomplete", 2, "82"],
    ["euc-jp", "8f a1 a1", "out-of-range", 0, "8F A1 A1"],
    ["gb18030", "81 30 81 41", "missing-continuation", 0, "81 30 81 41"],
    ["euc-kr", "ff", "out-of-range", 0, "FF"],
    ["iso-2022-jp", "1b 24 42 24 22 1b 28 42 1b 28 43", "out-of-range", 8, "1B 28 43"],
    ["utf-7", "6b 2b 32 44 34 2d", "surrogate", 1, "2B 32 44 34 2D"],
    ["cesu-8", "f0 9f a6 8a", "out-of-range", 0, "F0"],
    ["wtf-8", "ed a0 be ed b6 8a", "surrogate", 0, "ED A0 BE ED B6 8A"],
  ])
    assert.throws(
      () => decode(hex(bytes), name),
      { kind, offset, encoding: name, message: new RegExp(`bytes ${shown}\\)`) },
      bytes,
    );
  assert.throws(
    () => new web.TextDecoder("iso-2022-jp", { fatal: true }).decode(hex("1b 24 42 24 22 1b 28 42 1b 28 42")),
    ({ cause }) => cause.kind === "overlong" && cause.offset === 8 && cause.message.includes("bytes 1B 28 42)"),
  );
  assert.throws(() => transcode(hex("1b 24 42 24 22"), "iso-2022-jp", "latin1"), {
    offset: 3,
    message: /latin1 has no U\+3042/,
  });
  assert.deepEqual(encode("あ🦊あ", "iso-2022-jp", REPLACE), hex("1b2442 2422 1b2842 3f 1b2442 2422 1b2842"));
  assert.deepEqual(
    [new web.TextDecoder("euc-kr").decode(hex("8141")), new web.TextDecoder("big5").decode(hex("8862"))],
    ["갂", "Ê\u0304"],
  );
});

test("codes that only decode are valid, and are copied as they are", () => {
  for (const [name, bytes] of [
    ["shift_jis", "f040 ed40"],
    ["euc-jp", "8fb0a1"],
    ["big5", "8862 8740"],
    ["gbk", "81308130"],
  ]) {
    const src = hex(bytes.repeat(40));
    assert.deepEqual([zutf.isValid(src, name), transcode(src, name, name)], [true, src]);
  }
});

test("the Into and Many functions refuse an encoding with state, and split no pair of Big5", () => {
  for (const name of ["iso-2022-jp", "utf-7", "utf-7-imap"]) {
    assert.throws(() => zutf.encodeInto("k", new Uint8Array(9), name), /without state/);
    assert.throws(() => zutf.decodeMany(hex("6b"), [0, 1], name), /without state/);
  }
  assert.throws(() => zutf.decodeMany(hex("8862"), [0, 1, 2], "big5"), { kind: "incomplete", index: 0 });
  assert.throws(() => zutf.encodeMany(["\ud840", "\udd0c"], "big5"), { index: 0 });
  assert.deepEqual(zutf.decodeMany(hex("82a0 6b b1"), [0, 2, 3, 4], "sjis"), ["あ", "k", "ｱ"]);
});

testOnEachBackend("Unicode's other forms equal iconv-lite's, and wtf-8 keeps lone surrogates", () => {
  const random = randomSource(7);
  for (let round = 0; round < 200; round++) {
    const middle = randomText(random, random(round % 20 ? 30 : 900));
    const text = `k${PEER_GARBLES ? middle.replaceAll("\x80", "") : middle}${"+-&~,"[round % 5]}`;
    assert.ok(iconvLite.encode(text, "cesu8").equals(encode(text, "cesu-8")));
    assert.ok(iconvLite.encode(text, "utf7imap").equals(encode(text, "utf-7-imap")));
    // iconv-lite drops a U+FEFF at the start of any run.
    const plain = text.replaceAll("\ufeff", "");
    assert.equal(iconvLite.decode(Buffer.from(encode(plain, "utf-7")), "utf7"), plain);
    for (const name of ["cesu-8", "utf-7", "utf-7-imap"])
      assert.equal(decode(iconvLite.encode(text, name), name), text, name);
    const broken = `${text}\udd8a\ud83e${text}\ud83e`;
    const bytes = concat(encode(text), hex("edb68a eda0be"), encode(text), hex("eda0be"));
    assert.deepEqual([encode(broken, "wtf-8"), decode(bytes, "wtf-8")], [bytes, broken]);
    assert.throws(() => transcode(bytes, "wtf-8", "utf-8"), { kind: "surrogate", offset: encode(text).length });
  }
  assert.deepEqual([decode(encode("+/v8-k"), "utf-7"), decode(encode("+/v8EFg-"), "utf-7")], ["k", "Ж"]);
  for (const bad of ["+AOl-", "+AOkA-", "+!", "+AO"]) assert.equal(zutf.isValid(encode(bad), "utf-7"), false, bad);
  for (const bad of ["&AOk", "&AOk k", "&AGs-"]) assert.equal(zutf.isValid(encode(bad), "utf-7-imap"), false, bad);
});

test(
  "UTF-7 is written as glibc writes it",
  () =>
    inFolder((folder) => {
      const text = `${randomText(randomSource(8), 3000)} a+b é+é é-é é.é !"#~\\ é`;
      assert.deepEqual(
        encode(text, "utf-7"),
        run(["iconv", "-f", "utf-8", "-t", "utf-7", put(folder, "text", text)]).bytes,
      );
    }),
  NO_GLIBC,
);
