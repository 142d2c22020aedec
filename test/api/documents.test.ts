/** `decodeDocument`, `DocumentDecoderStream` and `parseForm`. */

import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { encode } from "zutf";
import { DocumentDecoderStream, decodeDocument, parseForm } from "zutf/web";
import { concat, hex, randomSource, streamOf, test } from "../support/helpers.ts";

const META = "<meta charset=koi8-r>";
const page = (head: string, body = "c4c1") => concat(encode(head), hex(body));
const XML = '<?xml version="1.0" encoding="ISO-8859-5"?>';

const CASES = [
  [concat(hex("efbbbf"), page(META, "d0b4")), { contentType: "text/html; charset=sjis" }, "utf-8", "bom", "д"],
  [hex("feff 0434"), {}, "utf-16be", "bom", "д"],
  [page(META), { contentType: 'text/html;CHARSET="cp1251"' }, "windows-1251", "header", "ДБ"],
  [page(META), { contentType: "text/html; charset=klingon" }, "koi8-r", "markup", "да"],
  [page(`<meta charset=klingon>${META}`), {}, "koi8-r", "markup", "да"],
  [page(META), { contentType: "text/plain" }, "windows-1252", "fallback", "ÄÁ"],
  [page(XML + META), { contentType: "application/rss+xml" }, "iso-8859-5", "markup", "ФС"],
  [page(XML), {}, "iso-8859-5", "markup", "ФС"],
  [page("<meta charset=utf-16>", "d0b4"), {}, "utf-8", "markup", "д"],
  [page("<meta charset=latin1>", "80"), {}, "windows-1252", "markup", "€"],
  [page(" ".repeat(1024) + META), {}, "windows-1252", "fallback", "ÄÁ"],
  [page(" ".repeat(99_999), "d0b4"), {}, "utf-8", "detected", "д"],
  [page(" ".repeat(99_999)), { fallback: "cp866" }, "ibm866", "fallback", "─┴"],
  [page(""), { fallback: () => "KOI8-R" }, "koi8-r", "fallback", "да"],
  [page(""), { fallback: () => undefined }, "windows-1252", "fallback", "ÄÁ"],
  [page("", "6bff"), { contentType: "text/plain; charset=utf-8" }, "utf-8", "header", "k\ufffd"],
];

test("the first source that answers decides, in a call and in a stream", async () => {
  for (const [bytes, options, encoding, source, ending] of CASES) {
    const found = decodeDocument(bytes, options);
    assert.deepEqual([found.encoding, found.source, found.text.slice(-ending.length)], [encoding, source, ending]);
    assert.ok(!found.text.startsWith("\ufeff"));
    for (const size of bytes.length > 9999 ? [999, 70_000] : [1, 7, 2000]) {
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
        bytes.slice(size * at, size * (at + 1)),
      );
      const stream = new DocumentDecoderStream(options);
      let text = "";
      for await (const part of streamOf(chunks).pipeThrough(stream)) text += part;
      assert.deepEqual({ text, encoding: stream.encoding, source: stream.source }, found);
    }
  }
  assert.throws(() => decodeDocument(hex("6bff"), { contentType: "a/b;charset=utf-8", fatal: true }), TypeError);
});

test("the prescan agrees with html-encoding-sniffer on generated pages", () => {
  const oracle = createRequire(resolve("package.json"))("html-encoding-sniffer");
  const random = randomSource(41);
  const pick = (...list) => list[random(list.length)];
  const space = () => pick("", "", " ", "\n\t");
  const label = () => pick("koi8-r", "SJIS", " gbk", "utf-16", "x-user-defined", "klingon", "latin2", "");
  const attribute = (name, value, quote = pick('"', "'", /[\s;]|^$/.test(value) ? '"' : "")) =>
    `${name}${space()}=${space()}${quote}${value}${quote}`;
  const attributes = [
    () => attribute(pick("charset", "CharSet"), label()),
    () =>
      `${attribute("http-equiv", pick("Content-Type", "refresh"))} ${attribute("content", `text/html; charset${space()}=${label() || "none"}${pick("", ";x")}`)}`,
    () => attribute("title", pick("a>b", META, "k"), '"'),
  ];
  const tag = (name) =>
    `<${name}${pick(" ", "/", "\n")}${pick(...attributes)()}${pick("", " async", ' id="k"')}${pick(">", " >", " />")}`;
  const parts = [
    () => tag(pick("meta", "META")),
    () => tag(pick("p", "/div", "metal")),
    () => `<!--${pick(META, " > ", "", "-")}-->`,
    () => pick("<!DOCTYPE html>", "<?php k ?>", "text < more", "<html>", "k".repeat(200)),
  ];
  let named = 0;
  for (let round = 0; round < 5000; round++) {
    const html = Array.from({ length: 1 + random(4) }, () => pick(...parts)()).join("");
    const { encoding, source } = decodeDocument(encode(html), { contentType: "text/html" });
    assert.equal(
      source === "markup" ? encoding : "none",
      oracle(encode(html), { defaultEncoding: "none" }).toLowerCase(),
      html,
    );
    named += Number(source === "markup");
  }
  assert.ok(named > 500);
});

test("a form is read in its page's encoding, and in UTF-8 as URLSearchParams reads it", () => {
  assert.deepEqual(
    [...parseForm(encode("a=%95%5C&&b&_charset_=Shift_JIS"))],
    [
      ["a", "表"],
      ["b", ""],
      ["_charset_", "Shift_JIS"],
    ],
  );
  assert.equal(parseForm(encode("a=%80=%zz+%2B"), "latin1").get("a"), "€=%zz +");
  assert.throws(() => parseForm(hex(""), "klingon"), { name: "RangeError", code: "ERR_ENCODING_NOT_SUPPORTED" });
  const random = randomSource(43);
  for (let round = 0; round < 500; round++) {
    const body = Array.from({ length: random(12) }, () => ["k", "=", "&", "+", "%C3%A9", "%26", "ж"][random(7)]).join(
      "",
    );
    assert.deepEqual([...parseForm(encode(body))], [...new URLSearchParams(body)], body);
  }
});
