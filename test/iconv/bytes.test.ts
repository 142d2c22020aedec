/** `zutf/iconv-lite` against the real package: every name, valid and damaged text, in one call and in any chunks. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import process from "node:process";
import { Readable } from "node:stream";
import real from "iconv-lite";
import ours, { decode } from "zutf/iconv-lite";
import { hex, IS_BRIEF, PEER_GARBLES, RUNTIME, randomSource, randomText, test, VERSION } from "../support/helpers.ts";

real.encodingExists("ascii");
const NAMES = Object.keys(real.encodings).filter((name) => !name.startsWith("_"));
const CODECS = NAMES.filter((name) => typeof real.encodings[name] !== "string");
const MULTI_BYTE = CODECS.filter((name) => real.encodings[name].type === "_dbcs");
const range = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

function assertSame(actual, expected, label: string): void {
  assert.equal(Buffer.isBuffer(actual), Buffer.isBuffer(expected), label);
  if (typeof expected === "string" ? actual === expected : expected.equals(actual)) return;
  let at = 0;
  while (actual[at] === expected[at]) at++;
  const near = (value) =>
    typeof value === "string"
      ? escape(value.slice(Math.max(0, at - 3), at + 6))
      : value.toString("hex", Math.max(0, at - 3), at + 9);
  assert.fail(`${label} at ${at}: ${near(actual)}, not ${near(expected)}`);
}

test("it has the whole interface, and the same names", () => {
  assert.deepEqual(
    Object.keys(real).filter((key) => typeof ours[key] !== typeof real[key]),
    [],
  );
  assert.deepEqual([NAMES.length, NAMES.filter((name) => !ours.encodingExists(name)), decode], [414, [], ours.decode]);
  for (const name of [
    "UTF-8",
    "ISO_8859-5:1988",
    " Win 1251 ",
    1252,
    "iso-2022-jp",
    "cp037",
    "",
    "__proto__",
    "constructor",
    null,
    undefined,
  ])
    assert.equal(ours.encodingExists(name), real.encodingExists(name), `${name}`);
  assert.throws(() => ours.decode(hex("6b"), "No-such"), {
    message: "Encoding not recognized: 'No-such' (searched as: 'nosuch')",
  });
  for (const value of [undefined, null, 0, 15, { toString: () => "é" }])
    assertSame(ours.encode(value, "cp1252"), real.encode(value, "cp1252"), `${value}`);
  assert.equal(ours.decode(hex("00 c6 c6").subarray(1), "cp1251"), "ЖЖ");
});

test(
  "every code and every character of every table",
  () => {
    const units = String.fromCharCode(...range(0, 0x7fff)) + String.fromCharCode(...range(0x8000, 0xffff));
    const astral = [...range(0x20000, 0x2ffff), 0x10000, 0x10ffff].map((value) => String.fromCodePoint(value)).join("");
    const pairs = Buffer.from(range(0x8000, 0xffff).flatMap((code) => [code >> 8, code & 0xff, 0x0a]));
    const triples = Buffer.from(range(0xa000, 0xffff).flatMap((code) => [0x8f, code >> 8, code & 0xff, 0x0a]));
    const quads = Buffer.from(
      [...range(0, 40_000), 188_999, 189_000, 1_237_575, 1_237_576, 1_587_599].flatMap((n) => [
        0x81 + n / 12600,
        0x30 + ((n / 1260) % 10),
        0x81 + ((n / 10) % 126),
        0x30 + (n % 10),
      ]),
    );
    const tables = CODECS.filter((codec) => real.encodings[codec].type?.endsWith("bcs"));
    for (const name of IS_BRIEF ? ["iso88591", "windows1251", "shiftjis"] : tables) {
      const isMultiByte = MULTI_BYTE.includes(name);
      const inputs = isMultiByte
        ? [pairs, ...(name === "eucjp" ? [triples] : name === "gb18030" ? [quads] : [])]
        : [Buffer.from(range(0, 255))];
      for (const bytes of inputs) assertSame(ours.decode(bytes, name), real.decode(bytes, name), name);
      const text = isMultiByte ? `${units}${astral}Ê\u0304ê\u030cÊÊ\u030cê` : units;
      assertSame(ours.encode(text, name), real.encode(text, name), name);
      // Alone, each reaches the native table, which must stop wherever the two differ.
      const [step, padding] = isMultiByte ? [3, "k"] : [1, "k".repeat(50)];
      const [lines, each] = [real.decode(inputs[0], name), []];
      for (let at = 0; at < inputs[0].length; at += step)
        each.push(ours.decode(inputs[0].subarray(at, at + step), name));
      assertSame(each.join(""), lines, name);
      const characters = isMultiByte
        ? [...units.slice(0, 0xd800), ...units.slice(0xe000)].filter((unit) => !/[Êê]/.test(unit))
        : [...lines, ...units.slice(0x80, 0x100), ..."€Ωґў‡\uf8ff"];
      assertSame(
        Buffer.concat(characters.map((character) => ours.encode(padding + character, name))),
        real.encode(padding + characters.join(padding), name),
        name,
      );
    }
  },
  PEER_GARBLES,
);

function cut(random, whole) {
  const chunks = [];
  const most = [1, 5, 300][random(3)] * Math.ceil((whole.length + 1) / 500);
  for (let at = 0; at < whole.length; at += chunks.at(-1).length) chunks.push(whole.slice(at, at + random(most + 1)));
  return chunks;
}

const written = (coder, chunks) => [...chunks.map((chunk) => coder.write(chunk)), coder.end()].filter(Boolean);
const WORDS = [
  "日本語",
  "中文",
  "한국어",
  "ｶﾅ¥‾",
  "Köln€",
  "привет",
  "\ufeff",
  "\ud83e",
  "\udd8a",
  "Ê\u0304",
  "ê",
  "+",
  "&",
  "-",
  "QUJD",
  "4a6f",
  " plain text ",
];

function randomCase(random, name: string) {
  const own = real.decode(Buffer.from(range(0xa1, 0xfe)), name);
  const piece = () =>
    [WORDS[random(WORDS.length)], randomText(random, random(8)), own.substr(random(own.length), 9)][random(3)];
  const text = Array.from({ length: random(9) }, piece)
    .join("")
    .repeat(random(40) ? 1 + random(2) * random(20) : 3000);
  const bytes = Buffer.from(
    real.encode(text, name, { addBOM: random(3) === 0, defaultEncoding: ["utf32le", "utf32be"][random(2)] }),
  );
  if (name === "utf16" && random(2)) bytes.swap16();
  for (let left = random(2) * random(5); left > 0; left--)
    bytes[random(bytes.length)] = random(2) ? random(256) : hex("00 2b 30 80 81 8f c0 d8 ed")[random(9)];
  return { text, bytes: bytes.subarray(0, bytes.length - random(2) * random(3)) };
}

test(
  "random text, valid and damaged, under every name",
  () => {
    const random = randomSource(23);
    const tried = [
      ...NAMES,
      ...Array(Number(process.env.ZUTF_ICONV_ROUNDS ?? (IS_BRIEF ? 3 : 25)))
        .fill(CODECS.filter((name) => real.encodings[name].type !== "_sbcs"))
        .flat(),
    ];
    // There iconv-lite throws on damaged base64.
    const isLeftOut = (name) => RUNTIME === "deno" && VERSION.startsWith("2.2.") && /utf7|base64/.test(name);
    for (const name of tried.filter((each) => !isLeftOut(each))) {
      const { text, bytes } = randomCase(random, name);
      const options = () => ({
        addBOM: [undefined, true, false][text.length % 3],
        stripBOM: bytes.length % 5 > 0,
        defaultEncoding: [undefined, "utf32be"][text.length % 2],
      });
      const label = `${name} ${escape(text.slice(0, 60))} ${bytes.toString("hex", 0, 60)}`;
      const [encoded, decoded] = [real.encode(text, name, options()), real.decode(bytes, name, options())];
      assertSame(ours.encode(text, name, options()), encoded, `encode ${label}`);
      assertSame(ours.decode(bytes, name, options()), decoded, `decode ${label}`);

      const [texts, chunks] = [cut(random, text), cut(random, bytes)];
      const [actual, expected] = [ours, real].map((iconv) => [
        Buffer.concat(written(iconv.getEncoder(name, options()), texts)),
        written(iconv.getDecoder(name, options()), chunks).join(""),
      ]);
      // `docs/migrating.md` lists where iconv-lite's own result depends on the chunks.
      assertSame(actual[0], real.getCodec(name).decodeTables ? encoded : expected[0], `encoder ${label}`);
      if (/utf(16|32)$|ucs4$/.test(name)) assertSame(actual[1], expected[1], `guessing decoder ${label}`);
      else if (!name.includes("utf7") || !text.includes("\ufeff")) assertSame(actual[1], decoded, `decoder ${label}`);
    }
  },
  PEER_GARBLES,
);

test("a base64 digit left over in UTF-7 is dropped", () => {
  assert.deepEqual(
    ["+BBYEF-k", "+A-k"].map((text) => ours.decode(Buffer.from(text), "utf7")),
    ["Жk", "k"],
  );
});

test("streams, with collect", async () => {
  const collected = (stream, chunks) =>
    new Promise((resolve) =>
      Readable.from(chunks)
        .pipe(stream)
        .collect((error, output) => resolve(error?.message ?? output)),
    );
  for (const name of ["sjis", "utf16", "utf8", "cp1251", "base64"]) {
    const chunks = cut(randomSource(1), real.encode("привет, 日本語 🦊", name));
    const [actual, expected] = await Promise.all(
      [ours, real].map((iconv) =>
        Promise.all([
          collected(iconv.decodeStream(name), chunks),
          collected(iconv.encodeStream(name), ["пр\ud83e", "\udd8a日本"]),
          collected(iconv.encodeStream(name), chunks),
        ]),
      ),
    );
    assert.deepEqual(actual, expected, name);
  }
});

test("default characters, a stripBOM function, getCodec and a program's own encodings", () => {
  const [actual, expected] = [ours, real].map((iconv) => {
    const before = { ...iconv };
    Object.assign(iconv, {
      defaultCharUnicode: "¤",
      defaultCharSingleByte: "_",
      _codecDataCache: {},
      skipDecodeWarning: true,
    });
    Object.assign(iconv.encodings, { mine: "cp866", own: { type: "_sbcs", chars: "Ж".repeat(128) } });
    const results = ["cp1252", "sjis", "utf32le", "cesu8", "mine", "own"].map((name) => [
      iconv.decode(Buffer.from(hex("81ff ffff")), name),
      iconv.encode("k🦊Ж", name),
    ]);
    iconv.decode(Buffer.from("\ufeffk"), "utf8", { stripBOM: () => results.push("stripped") });
    const codec = iconv.getCodec("gbk");
    results.push(
      new codec.decoder({}, codec).write(Buffer.from(hex("d6d0"))),
      iconv.decode("\xc6", "cp1251"),
      iconv.getCodec("utf8").bomAware,
    );
    Object.assign(iconv, before);
    return results;
  });
  assert.deepEqual(actual, expected);
});
