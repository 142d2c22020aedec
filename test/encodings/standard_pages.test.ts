/** The code pages against glibc's iconv, and the table of names. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as zutf from "zutf";
import * as web from "zutf/web";
import { aliases } from "../../src/generated/names.ts";
import { ENCODINGS } from "../support/encodings.ts";
import {
  concat,
  hex,
  inFolder,
  LINUX_ONLY,
  lacks,
  put,
  RUNTIME,
  randomSource,
  run,
  test,
  testOnEachBackend,
} from "../support/helpers.ts";

const PAGES = ENCODINGS.slice(ENCODINGS.indexOf("latin1"), ENCODINGS.indexOf("cp850") + 1);
const ALL_BYTES = Uint8Array.from({ length: 256 }, (_, byte) => byte);
const charactersOf = (page) =>
  Array.from(ALL_BYTES, (byte) => zutf.decode(Uint8Array.of(byte), page, { errors: "skip" }));

/** Where the Encoding Standard requires another character than glibc's. */
const DIFFERENCES = {
  "koi8-u": "AE BE",
  macintosh: "C6 F0",
  "x-mac-cyrillic": "FF",
};

test(
  "each page equals iconv on every byte that iconv defines, but for those that the docs list",
  () =>
    inFolder((folder) => {
      const manual = readFileSync("docs/encodings.md", "utf8");
      // A line for each byte, since glibc composes Hebrew and Vietnamese marks with what precedes them.
      const input = put(
        folder,
        "bytes",
        concat(...Array.from(ALL_BYTES.subarray(0x0b), (byte) => Uint8Array.of(byte, 0x0a))),
      );
      for (const page of PAGES.filter((name) => name !== "x-user-defined")) {
        const lines = run(["iconv", "-c", "-f", page.replace("x-mac", "mac"), "-t", "utf-8", input]).stdout.split("\n");
        const ours = charactersOf(page).slice(0x0b);
        assert.equal(lines.length, ours.length + 1, page);
        const differing = ours.flatMap((character, index) =>
          lines[index] && lines[index] !== character ? [(index + 0x0b).toString(16).toUpperCase()] : [],
        );
        assert.equal(differing.join(" "), DIFFERENCES[page] ?? "", page);
        for (const byte of differing) assert.match(manual, new RegExp(`\`${page}\`.*\`${byte}\``));
      }
    }),
  LINUX_ONLY || lacks("iconv", "--version"),
);

testOnEachBackend("long text in each page goes to and from every kind of encoding as its bytes do alone", () => {
  const random = randomSource(17);
  for (const page of PAGES) {
    const characters = charactersOf(page);
    const defined = ALL_BYTES.filter((byte) => characters[byte] !== "");
    const src = Uint8Array.from({ length: 200 + random(200) }, () => defined[random(defined.length)]);
    const text = Array.from(src, (byte) => characters[byte]).join("");
    assert.deepEqual([zutf.decode(src, page), zutf.encode(text, page)], [text, src]);
    for (const other of ["utf-8", "utf-16be", "utf-32le", page]) {
      const converted = zutf.transcode(src, page, other);
      assert.deepEqual(
        [converted, zutf.transcodedLength(src, page, other)],
        [zutf.encode(text, other), converted.length],
      );
      assert.deepEqual(zutf.transcode(converted, other, page), src);
    }
    for (const missing of ["中", "\ufffd", "🦊"])
      assert.throws(() => zutf.encode(text + missing + text, page), { kind: "unmappable", offset: text.length });
    const hole = characters.indexOf("");
    if (hole < 0) continue;
    const damaged = concat(src, Uint8Array.of(hole), src);
    assert.deepEqual(zutf.validate(damaged, page), { status: "invalid", consumed: src.length, error: "out-of-range" });
    assert.equal(zutf.decode(damaged, page, { errors: "replace" }), `${text}\ufffd${text}`);
  }
  assert.deepEqual(zutf.transcode(hex("e0 88"), "windows-1251", "koi8-r", { errors: "replace" }), hex("c1 3f"));
});

test("the API takes the names that people copy", () => {
  for (const [name, bytes, text] of [
    ["iso-8859-1", "80", "\x80"],
    ["binary", "80", "\x80"],
    ["cp1252", "80", "€"],
    ["US-ASCII", "6b", "k"],
    ["ucs-2", "16 04", "Ж"],
    ["win1251", "c6", "Ж"],
    ["latin5", "80 fd", "\x80ı"],
  ])
    assert.deepEqual([zutf.decode(hex(bytes), name), zutf.encode(text, name)], [text, hex(bytes)], name);
  for (const name of ["Shift_JIS", "euc-kr", "GB18030", "big5", "cp932", "iso-2022-jp"])
    assert.equal(zutf.decode(hex("6b"), name), "k");
  assert.deepEqual(
    ENCODINGS.filter((name) => !(name in aliases())),
    [],
  );
});

test("utf-16 and utf-32 follow the command's BOM rules", () => {
  for (const [name, little, big] of [
    ["utf-16", "fffe 6b00", "feff 006b"],
    ["utf-32", "fffe0000 6b000000", "0000feff 0000006b"],
  ]) {
    const bare = hex(little).subarray(hex(little).length / 2);
    for (const src of [hex(little), hex(big), bare]) {
      const transcoder = new zutf.Transcoder(name, name);
      assert.deepEqual(
        concat(...Array.from(src, (byte) => transcoder.push(Uint8Array.of(byte))), transcoder.finish()),
        hex(little),
      );
      assert.deepEqual(
        [
          zutf.decode(src, name),
          zutf.transcode(src, name, name),
          zutf.isValid(src, name),
          zutf.countCodePoints(src, name),
        ],
        ["k", hex(little), true, 1],
      );
    }
    assert.deepEqual(
      [zutf.encode("k", name), zutf.encode("", name), zutf.encode("k", name, { bom: "strip" })],
      [hex(little), hex(""), bare],
    );
    const long = `\ufeff${"k".repeat(300_000)}`;
    assert.ok(zutf.decode(zutf.encode(long, name), name) === long);
    assert.equal(zutf.encodedLength("k", name), zutf.maxTranscodedLength(1, "latin1", name));
  }
});

test("zutf/web keeps the Encoding Standard's meanings", () => {
  const meanings = {
    latin5: "windows-1254",
    "tis-620": "windows-874",
    logical: "iso-8859-8-i",
    visual: "iso-8859-8",
    "koi8-ru": "koi8-u",
    unicode: "utf-16le",
  };
  for (const [label, name] of Object.entries(meanings)) assert.equal(new web.TextDecoder(label).encoding, name);
  for (const label of ["cp437", "binary", "utf-32", "win1251", "latin9"])
    assert.throws(() => new web.TextDecoder(label), RangeError);
  assert.throws(() => new web.TextDecoder("latin3", { fatal: true }).decode(hex("a5")), TypeError);
  // Of the runtimes, only Deno has every label and index as the standard does.
  if (RUNTIME !== "deno") return;
  for (const label of Object.entries(aliases()).flatMap((row) => row.flat().join(" ").match(/\S+/g))) {
    const [ours, theirs] = [web.TextDecoder, TextDecoder].map((Decoder) => {
      try {
        return [new Decoder(label).encoding, new Decoder(label).decode(ALL_BYTES)];
      } catch (error) {
        return error.name;
      }
    });
    assert.deepEqual(ours, theirs, label);
  }
});
