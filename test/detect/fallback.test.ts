/**
 * Text that nobody labelled: a fallback never garbles UTF-8, a function may name it, and mixed text can be repaired.
 */

import assert from "node:assert/strict";
import * as jschardet from "jschardet";
import * as zutf from "zutf";
import { concat, detach, hex, randomSource, SAMPLE, test, testOnEachBackend } from "../support/helpers.ts";

const { decode, detect, encode } = zutf;
const CP1252 = { fallback: "cp1252" };
const REPAIRING = { errors: "fallback", fallback: "cp1252" };
const MIXED = hex("4d c3a4 72 7a 0a 4d e4 72 7a 0a");

test("text with clear evidence of UTF-8 is never read as the fallback", () => {
  assert.throws(() => decode(MIXED, "auto", CP1252), {
    kind: "undetected",
    offset: 7,
    message: /mixed.*errors: "fallback"/,
  });
  assert.equal(detect(MIXED, CP1252), undefined);
  assert.throws(() => decode(encode("Zoë Köln é").subarray(0, -1), "auto", { ...CP1252, errors: "replace" }), {
    offset: 11,
  });
  const legacy = encode("Grüße aus Köln\n".repeat(9000), "cp1252");
  const late = concat(legacy, MIXED);
  assert.throws(() => decode(late, "auto", CP1252), { kind: "undetected", offset: legacy.length + 1 });
  const decoder = new zutf.Decoder("auto", CP1252);
  const chunks = [legacy, ...Array.from(MIXED, (byte) => Uint8Array.of(byte))];
  assert.throws(() => chunks.map((chunk) => decoder.push(chunk)), { offset: legacy.length + 1 });
  assert.ok(decode(concat(legacy, encode("café\xa0»\n", "cp1252")), "auto", CP1252).endsWith("café\xa0»\n"));
});

test("plain legacy text passes", () => {
  const random = randomSource(4);
  for (const name of [
    "cp1252",
    "cp1251",
    "koi8-r",
    "cp1253",
    "cp1256",
    "cp874",
    "shift_jis",
    "euc-jp",
    "gbk",
    "big5",
    "euc-kr",
  ]) {
    const lines = SAMPLE.split("\n").filter(
      (line) => /[^\0-\x7f]/.test(line) && zutf.encodedLength(line, name, { errors: "skip" }) >= 0.9 * line.length,
    );
    assert.ok(lines.length > 0, name);
    let refused = 0;
    for (let round = 0; round < 400; round++) {
      const excerpt = Array.from({ length: 4 }, () =>
        lines[random(lines.length)].slice(random(20)).toWellFormed(),
      ).join("\n");
      if (!detect(encode(excerpt, name, { errors: "skip" }), { fallback: name })) refused++;
    }
    assert.ok(refused < 2, `${name}: ${refused} of 400`);
  }
});

test("one call and a stream both name the first error", () => {
  const src = concat(encode(`${"k ".repeat(900)}Ж${" k".repeat(900)}`), hex("ff"));
  const transcoder = new zutf.Transcoder("auto", "latin1");
  transcoder.push(src);
  for (const call of [() => zutf.transcode(src, "auto", "latin1"), () => transcoder.finish()])
    assert.throws(call, { kind: "unmappable", offset: 1800 });
});

test("a fallback may have several bytes, state, or no ASCII", () => {
  for (const [fallback, text] of [
    ["sjis", "日本語のテキスト"],
    ["iso-2022-jp", "k 日本語"],
    ["utf-7", "Zoë"],
    ["cp037", "Hello, world"],
  ]) {
    const long = `${fallback === "cp037" ? "  " : "k "}`.repeat(2000) + text;
    for (const each of [text, long]) assert.equal(decode(encode(each, fallback), "auto", { fallback }), each);
    assert.equal(decode(encode("1 + 1 \x1b[0m 日本"), "auto", { fallback }), "1 + 1 \x1b[0m 日本");
  }
});

test("a function is asked once, and only about text that is not Unicode", () => {
  const samples = [];
  const fallback = (sample) => samples.push(sample) && "KOI8-R";
  assert.deepEqual(
    [encode("Zoë"), encode("Zoë", "utf-16"), encode("k\x1b[0m")].map((src) => decode(src, "auto", { fallback })),
    ["Zoë", "Zoë", "k\x1b[0m"],
  );
  const legacy = encode("да, ".repeat(40_000), "koi8-r");
  const decoder = new zutf.Decoder("auto", { fallback });
  assert.equal(
    decoder.push(legacy.subarray(0, 999)) + decoder.push(legacy.subarray(999)) + decoder.finish(),
    "да, ".repeat(40_000),
  );
  assert.deepEqual(samples, [legacy.slice(0, 65536)]);
  for (const answer of [null, undefined, "klingon", "auto", 5])
    assert.throws(() => decode(hex("6b e9 20"), "auto", { fallback: () => answer }), { kind: "undetected", offset: 1 });
  for (const src of [hex("6b e9 20"), encode("日本語", "iso-2022-jp")])
    assert.throws(() => decode(src, "auto", { fallback: () => detach(src.buffer) ?? "latin1" }), /must not detach/);
});

test("every name that jschardet gives works", async () => {
  const internal = (name) => import(new URL(`${name}.js`, import.meta.resolve("jschardet")).href);
  const [{ REGISTRY }, { _COMPAT_NAMES, PREFERRED_SUPERSET }] = await Promise.all(
    ["registry", "output_names"].map(internal),
  );
  const names = [
    ...Object.keys(REGISTRY).map((name) => _COMPAT_NAMES[name] ?? name),
    ...Object.values(PREFERRED_SUPERSET),
  ];
  assert.deepEqual(
    names.filter((name) => !zutf.encodingOf(name)),
    [],
  );
  const text = "Это русский текст, и его кодировку нужно угадать по частоте букв.";
  assert.equal(
    decode(encode(text, "cp1251"), "auto", { fallback: (sample) => jschardet.detect(sample).encoding }),
    text,
  );
});

testOnEachBackend('errors: "fallback" keeps well-formed UTF-8, and reads each other byte in the page', () => {
  const random = randomSource(6);
  for (let round = 0; round < 100; round++) {
    const parts = Array.from(
      { length: random(30) },
      () => `${["é", "€™", "Ж🦊", "k".repeat(random(200))][random(4)]} `,
    );
    const src = concat(
      ...parts.map((part) => (random(2) && !part.includes("Ж") ? encode(part, "cp1252") : encode(part))),
    );
    const text = parts.join("");
    assert.deepEqual(
      [decode(src, "utf-8", REPAIRING), zutf.transcode(src, "utf-8", "utf-8", REPAIRING)],
      [text, encode(text)],
    );
    assert.equal(zutf.utf8ToUtf16Into(src, new Uint16Array(src.length), REPAIRING).produced, text.length);
  }
  assert.deepEqual(
    [
      decode(MIXED, "auto", REPAIRING),
      decode(hex("efbbbf e2 82"), "auto", REPAIRING),
      decode(encode("é", "utf-16"), "auto", REPAIRING),
    ],
    ["März\nMärz\n", "â‚", "é"],
  );
  assert.deepEqual(zutf.decodeMany(MIXED, [0, 5, 6, 10], "utf-8", REPAIRING), ["März", "\n", "März"]);
  assert.throws(() => decode(hex("6b a5"), "utf-8", { errors: "fallback", fallback: "latin3" }), {
    kind: "out-of-range",
    offset: 1,
  });
  for (const call of [
    () => decode(MIXED, "utf-8", { errors: "fallback" }),
    () => decode(MIXED, "utf-8", { errors: "fallback", fallback: "sjis" }),
    () => new zutf.Decoder("latin1", REPAIRING),
    () => encode("k", "utf-8", REPAIRING),
    () => zutf.encodeMany(["k", "k"], "utf-8", REPAIRING),
  ])
    assert.throws(call, RangeError);
});

test("mixed text may be in a page that has no table", () => {
  const src = hex("63 61 66 e9 20 c3 a9");
  const [latin1, ascii] = ["latin1", "ascii"].map((fallback) => ({ errors: "fallback", fallback }));
  assert.equal(decode(src, "utf-8", latin1), "café é");
  assert.deepEqual(zutf.transcode(src, "auto", "utf-8", latin1), encode("café é"));
  assert.throws(() => decode(src, "utf-8", ascii), { kind: "out-of-range", offset: 3 });
  assert.throws(() => zutf.transcode(src, "utf-8", "utf-8", ascii), { kind: "out-of-range", offset: 3 });
});

test("a function cannot name UTF-7 or HZ once their runs may have passed as ASCII", () => {
  for (const name of ["utf-7", "utf-7-imap", "hz-gb-2312"]) {
    const src = concat(encode("中 ".repeat(999), name), hex("81"));
    const options = { fallback: () => name, errors: "skip" };
    const decoder = new zutf.Decoder("auto", options);
    const error = { kind: "undetected", offset: src.length - 1 };
    assert.throws(() => decode(src, "auto", options), error);
    assert.throws(() => decoder.push(src.subarray(0, -1)) + decoder.push(src.subarray(-1)) + decoder.finish(), error);
  }
});
