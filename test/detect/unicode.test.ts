import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as zutf from "zutf";
import { concat, hex, randomSource, realFiles, SAMPLE, test } from "../support/helpers.ts";
import { bytesOf, UNICODE } from "../support/oracle.ts";

const LINES = SAMPLE.split("\n").filter(Boolean);

test("a BOM is trusted", () => {
  for (const encoding of UNICODE) {
    const bom = bytesOf("\ufeff", encoding);
    for (const rest of ["", "d8 ff d8"])
      assert.deepEqual(zutf.detect(concat(bom, hex(rest))), { encoding, bomLength: bom.length });
  }
});

test("text in every script is recognised without one", () => {
  const files = realFiles().map((file) => readFileSync(file, "utf8").replace(/^\ufeff/, ""));
  const lateSpace = `${"中文".repeat(3000)}\n`;
  for (const text of [
    "k",
    "ok",
    "да нет",
    "一二三\n",
    "😀🦊😀🦊📚".repeat(9),
    "1,2\r\n",
    lateSpace,
    ...LINES.map((line) => `${line}\n`),
    ...files,
  ]) {
    for (const encoding of UNICODE) {
      const src = zutf.encode(text, encoding);
      const hasZero = src.subarray(0, 65536).includes(0);
      if (hasZero || encoding === "utf-8")
        assert.deepEqual(zutf.detect(src), { encoding, bomLength: 0 }, `${encoding}: ${text.slice(0, 20)}`);
    }
  }
});

test("UTF-8 with a few NULs is still UTF-8", () => {
  for (const text of [
    "",
    "\0",
    "ok\n\0",
    "a.txt\0bc.txt\0def/g.txt\0",
    `${LINES[2]}\n\0`,
    LINES.join("\0"),
    `${SAMPLE}${"\0".repeat(9)}`,
  ]) {
    assert.equal(zutf.detect(bytesOf(text, "utf-8"))?.encoding, "utf-8", JSON.stringify(text.slice(0, 20)));
  }
});

test("legacy text, binary data and damaged text give no answer", () => {
  const random = randomSource(4);
  const legacy = LINES.slice(2, 5).flatMap((line) =>
    [line, `${line} `, `${line}\n\0`, `${line} \n\0`].map((text) => bytesOf(text, "windows-1252")),
  );
  const binary = Array.from({ length: 200 }, () =>
    Uint8Array.from({ length: 64 + 2 * random(500) }, () => random(256)),
  );
  const damaged = [
    hex("63 61 66 e9"),
    hex("68 00 69 00 0d 00 0a"),
    bytesOf("some text", "utf-16le").subarray(0, -1),
    concat(bytesOf("k ".repeat(50_000), "utf-8"), hex("e9 6b")),
  ];
  for (const src of [...legacy, ...binary, ...damaged])
    assert.equal(zutf.detect(src), undefined, `${src.subarray(0, 40)}`);
});

test('"auto" says why it failed and what to try, in either mode', () => {
  for (const errors of ["strict", "replace"] as const) {
    const expected = {
      name: "TranscodeError",
      offset: 3,
      message: /cannot detect.*no byte order mark.*E9.*windows-1252/,
    };
    assert.throws(() => zutf.transcode(hex("63 61 66 e9 20 61"), "auto", "utf-8", { errors }), expected);
    assert.throws(() => zutf.decode(hex("63 61 66 e9 20 61"), "auto", { errors }), expected);
  }
  assert.equal(zutf.decode(hex("efbbbf 6b e9"), "auto", { errors: "replace" }), "k\ufffd");
});
