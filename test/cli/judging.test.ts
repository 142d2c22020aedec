/** Which files the command converts, warns of, and leaves alone. */

import assert from "node:assert/strict";
import type { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { detect, encode } from "zutf";
import { zutf } from "../support/command.ts";
import { concat, hex, inFolder, put, randomSource, SAMPLE, test } from "../support/helpers.ts";

/** Runs `-i` on the files at once, and returns what each then holds, with what was said of it. */
async function inPlace(options: string, files: Uint8Array[]) {
  let outcomes: [Buffer, string][];
  await inFolder((folder) => {
    const paths = files.map((bytes, index) => put(folder, `f${index}`, bytes));
    const { stderr } = zutf(`-i ${options} ${files.map((_, index) => `f${index}`).join(" ")}`, undefined, folder);
    outcomes = paths.map((path, index) => [readFileSync(path), new RegExp(`f${index}: .*`).exec(stderr)?.[0] ?? ""]);
  });
  return outcomes;
}

async function assertLeftAlone(options: string, files: Uint8Array[], reason: RegExp) {
  for (const [index, [bytes, message]] of (await inPlace(options, files)).entries()) {
    assert.match(message, reason, `${options}, file ${index}`);
    assert.ok(bytes.equals(files[index]));
  }
}

test("a chance pair of bytes does not make a file UTF-8", async () => {
  const sentence = "Мы долго искали эту книгу и наконец нашли её на верхней полке.";
  const texts = [sentence, `${sentence}\n`.repeat(9000)];
  const outcomes = await inPlace(
    "-f KOI8-R",
    texts.map((text) => encode(text, "koi8-r")),
  );
  assert.ok(outcomes.every(([bytes, message], index) => `${bytes}` === texts[index] && message === ""));
});

test("EBCDIC is converted once, and then left alone as ASCII", async () => {
  const texts = ["Hello, world\n", "0001SMITH     JOHN      1999-12-31\n".repeat(50), "PAYROLL\n"];
  const once = await inPlace(
    "-f cp037",
    texts.map((text) => encode(text, "cp037")),
  );
  assert.deepEqual(
    once.map(([bytes]) => `${bytes}`),
    texts,
  );
  await assertLeftAlone(
    "-f cp037",
    once.map(([bytes]) => bytes),
    /not replaced: .*(as ascii|not text)/,
  );
});

test("noise is not text in UTF-16 or UTF-32, and every script is", async () => {
  const random = randomSource(9);
  const reals = Array.from({ length: 600 }, () => random(2 ** 30) / 977);
  const files = [
    Uint8Array.from({ length: 4000 }, () => random(256)),
    Uint8Array.from({ length: 200 }, () => random(256)),
    deflateSync(SAMPLE),
    new Uint8Array(Float32Array.from(reals).buffer),
    new Uint8Array(Float64Array.from(reals).buffer),
  ];
  for (const name of ["utf-16le", "utf-16be", "utf-32le"]) {
    await assertLeftAlone(`-c -f ${name}`, files, /not replaced: it is not text/);
    const texts = [SAMPLE, ...SAMPLE.split("\n").filter((line) => line.length > 9)];
    const outcomes = await inPlace(
      `-c -f ${name}`,
      texts.map((text) => encode(text, name)),
    );
    assert.deepEqual(
      outcomes.map(([bytes]) => `${bytes}`),
      texts,
    );
  }
});

test("multi-byte text is not read in a code page", async () => {
  const files = [
    encode("これは日本語の文章です。\n", "shift_jis"),
    encode("id,name\n1,山田太郎\n2,鈴木花子\n", "shift_jis"),
    encode("これは日本語の文章です。今日は良い天気ですね。\n", "euc-jp"),
    encode("这是一个用中文写的句子，今天天气很好。\n", "gbk"),
    encode("이것은 한국어로 쓴 문장입니다.\n", "euc-kr"),
  ];
  for (const options of ["--fallback CP1252", "-f latin1"])
    await assertLeftAlone(options, files, /not replaced: .*multi-byte/);
});

test("ISO 2022 that nobody named gets a warning, and a terminal's escapes get none", () => {
  const late = concat(encode("k\n".repeat(200_000)), encode("日本語\n", "iso-2022-jp"));
  return inFolder((folder) => {
    assert.match(zutf([put(folder, "late", late)]).stderr, /warning: .*iso-2022-jp/);
    assert.match(zutf("", hex("1b242943 0e 4751 315b 0f 0a")).stderr, /warning: .*iso-2022-kr/);
    assert.equal(zutf("", encode("\x1b[1mbold\x1b(B\x1b[m\n")).stderr, "");
  });
});

test("only the command looks for a late change to UTF-16, as the manual says", () => {
  const src = concat(encode("plain text\n".repeat(220)), encode("wide line\r\n".repeat(9), "utf-16le"));
  assert.equal(detect(src).encoding, "utf-8");
  assert.match(zutf("", src).stderr, /changes from utf-8 to utf-16le at byte offset 2420/);
  assert.match(readFileSync("docs/api.md", "utf8"), /Only\s+the\s+command\s+reads\s+on/);
});
