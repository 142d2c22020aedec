/** Evidence is weighed on both sides: chance does not make text UTF-8, and a wrong name does not garble a file. */

import assert from "node:assert/strict";
import { backend, Decoder, decode, detect, encode } from "zutf";
import { concat, hex, test } from "../support/helpers.ts";

const inChunks = (src, size, options) => {
  const decoder = new Decoder("auto", options);
  let text = "";
  for (let at = 0; at < src.length; at += size) text += decoder.push(src.subarray(at, at + size));
  return text + decoder.finish();
};

test("text that is well-formed UTF-8 here and there by chance is read in its fallback", () => {
  const sentence = "Мы долго искали эту книгу и наконец нашли её на верхней полке.\n";
  for (const [fallback, text] of [
    ["koi8-r", "его\nеё\nих\n"],
    ["koi8-r", `${sentence.repeat(2000)}её\n`],
    ["euc-jp", "バットマン"],
    ["cesu-8", "café\n🦊\n"],
    ["gbk", "文件\n目录\n状态\n没\n设置\n"],
  ])
    assert.ok(decode(encode(text, fallback), "auto", { fallback }) === text, text.slice(0, 20));
});

test("one word of UTF-8 is noticed among legacy text, near or far", () => {
  for (const [fallback, line, word] of [
    ["cp1252", "Grüße aus Köln\n", "März"],
    ["cp850", "Grüße aus Köln\n", "für"],
    ["koi8-r", "нашли её на полке\n", "книга"],
    ["shift_jis", "日本語のテキスト\n", "東京"],
    ["gbk", "这是一个中文句子。\n", "你好世界"],
    ["euc-kr", "한국어 문장입니다\n", "안녕하세요"],
  ])
    for (const lines of [1, 50, 9000]) {
      const src = concat(encode(line.repeat(lines), fallback), encode(`${word}\n`), encode(line, fallback));
      assert.equal(detect(src, { fallback }), undefined, `${fallback}, ${lines}`);
    }
});

test("damaged ISO-2022-JP is read as that, with its error", () => {
  const options = { fallback: "iso-2022-jp" };
  for (const padding of ["", "k ".repeat(40_000)])
    for (const [tail, kind] of [
      ["46", "incomplete"],
      ["ff 1b2842", "out-of-range"],
      ["2f7e 1b2842", "out-of-range"],
    ]) {
      const src = concat(encode(padding), hex(`1b2442 467c ${tail}`));
      const error = { kind, encoding: "iso-2022-jp", offset: padding.length + 5 };
      assert.throws(() => decode(src, "auto", options), error);
      assert.throws(() => inChunks(src, padding ? 40_001 : 1, options), error);
      assert.equal(decode(src, "auto", { ...options, errors: "replace" }), `${padding}日\ufffd`);
    }
});

test("ISO 2022 that no guess names is undetected, and a terminal's escapes are plain text", () => {
  for (const answer of ["klingon", null])
    assert.throws(() => decode(hex("1b242943 0e 4751 315b 0f 0a"), "auto", { fallback: () => answer }), {
      kind: "undetected",
      message: /iso-2022-kr at offset 0/,
    });
  const coloured = "\x1b[1mbold\x1b(B\x1b[m \x1b(0qq\x1b(B\x1b";
  for (const fallback of [() => assert.fail("it was asked"), "iso-2022-jp"])
    assert.equal(inChunks(encode(coloured), 1, { fallback }), coloured);
});

test("a long text of shift bytes that are plain ASCII is searched once", () => {
  const { subarray } = Uint8Array.prototype;
  for (const [line, fallback] of [
    ["\x1b[1m a line of a log, with a terminal's escape in it\n", () => null],
    ["a + b ", "utf-7"],
  ]) {
    const text = line.repeat(2 ** 22 / line.length);
    const src = encode(text);
    // Each window once took a view of all the ASCII.
    let viewed = 0;
    Uint8Array.prototype.subarray = function (...range) {
      const view = subarray.apply(this, range);
      viewed += view.length;
      return view;
    };
    try {
      assert.ok(decode(src, "auto", { fallback }) === text);
    } finally {
      Uint8Array.prototype.subarray = subarray;
    }
    // WebAssembly takes more views of all that it copies in or out.
    assert.ok(viewed < (backend() === "wasm" ? 12 : 4) * src.length, `${viewed}`);
  }
});
