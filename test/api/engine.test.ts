/** What an encoder holds back or leaves out, and what an encoding reads but does not write. */

import assert from "node:assert/strict";
import * as zutf from "zutf";
import iconv from "zutf/iconv-lite";
import { concat, hex, test } from "../support/helpers.ts";

test("with stream: true, a letter that could join a mark is written by the call that consumes it", () => {
  for (const [text, to, bytes] of [
    ["ですか", "shift_jis-2004", "82c5 82b7 82a9"],
    ["ですか", "euc-jis-2004", "a4c7 a4b9 a4ab"],
    ["você", "big5-hkscs", "76 6f 63 88a7"],
  ]) {
    const [src, expected, options] = [zutf.encode(text), hex(bytes), { stream: true }];
    const dst = new Uint8Array(expected.length);
    const produced = expected.length;
    assert.deepEqual(zutf.transcodeInto(src, dst, "utf-8", to, options), {
      status: "ok",
      consumed: src.length,
      produced,
    });
    assert.deepEqual(dst, expected);
    assert.deepEqual(zutf.encodeInto(text, dst, to, options), { status: "ok", consumed: text.length, produced });
    assert.deepEqual(zutf.encode(text, to, options), expected);
    assert.deepEqual(zutf.transcode(src, "utf-8", to, options), expected);
    assert.equal(zutf.encodedLength(text, to, options), produced);
  }
});

test("with stream: true, the results of calls that keep no state can be joined", () => {
  for (const to of ["iso-2022-jp", "iso-2022-jp-2004", "cp1390", "utf-7"]) {
    const parts = ["ですか", "a", "か"].map((text) => zutf.encode(text, to, { stream: true }));
    assert.equal(zutf.decode(concat(...parts), to), "ですかaか", to);
  }
});

test("in UTF-7 an added BOM shares its shift with the text", () => {
  for (const to of ["utf-7", "utf-7-imap"])
    for (const text of ["", "é", "a"])
      assert.deepEqual(zutf.encode(text, to, { bom: "add" }), zutf.encode(`\ufeff${text}`, to));
});

test("a set that iso-2022-jp-2004 only reads is valid in it, and survives a conversion to itself", () => {
  const name = "iso-2022-jp-2004";
  for (const part of ["1b2849 31 1b2842", "1b284a 5c 7e 1b2842 5c", "1b2442 2422 1b2849 31 32 1b2442 242b 1b2842"])
    for (const src of [hex(part), hex(part.repeat(2000))]) {
      assert.deepEqual(zutf.validate(src, name), { status: "ok", consumed: src.length });
      for (const errors of ["strict", "replace"])
        assert.ok(zutf.decode(zutf.transcode(src, name, name, { errors }), name) === zutf.decode(src, name));
    }
  assert.equal(zutf.canEncode("ｱ", name), false);
});

test("a BOM is left out where the target lacks U+FEFF, in every error mode and any chunks", () => {
  const modes = [undefined, { errors: "replace" }, { errors: "skip" }, { bom: "keep" }, { substitute: "html" }];
  for (const to of ["cp1252", "latin1", "ascii", "cp037", "shift_jis", "iso-2022-jp"])
    for (const text of ["id", "id".repeat(200_000)]) {
      const [marked, expected] = [`\ufeff${text}`, zutf.encode(text, to)];
      for (const options of [...modes, { substitute: "translit" }]) {
        assert.deepEqual(zutf.encode(marked, to, options), expected);
        for (const from of ["utf-8", "utf-16be"]) {
          const [src, transcoder] = [zutf.encode(marked, from), new zutf.Transcoder(from, to, options)];
          assert.deepEqual(zutf.transcode(src, from, to, options), expected);
          const parts = [src.subarray(0, 1), src.subarray(1)].map((chunk) => transcoder.push(chunk));
          assert.deepEqual(concat(...parts, transcoder.finish()), expected);
        }
      }
      assert.ok(zutf.canEncode(marked, to));
      for (const input of [marked, zutf.encode(marked)]) assert.deepEqual([...zutf.findProblems(input, { to })], []);
    }
});

test("any other U+FEFF is a character", () => {
  assert.throws(() => zutf.encode("\ufeff\ufeff", "cp1252"), { kind: "unmappable", offset: 1 });
  assert.equal(zutf.canEncode("\ufeff\ufeff", "cp1252"), false);
  assert.equal(zutf.encodeInto("\ufeff", new Uint8Array(4), "cp1252").error, "unmappable");
  assert.deepEqual(zutf.encode("\ufeff", "gb18030"), hex("84 31 95 33"));
  assert.equal(zutf.decode(hex("ef bb bf 69"), "utf-8", { bom: "keep" }), "\ufeffi");
  assert.equal(iconv.encode("\ufeffid", "cp1252").toString("latin1"), "?id");
});
