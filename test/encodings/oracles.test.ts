/**
 * Every code and character of every encoding against glibc, and where that lacks one, against Python, ICU or SheetJS.
 */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { backend, canEncode, decode, encode, encodingOf } from "zutf";
import { MULTI_BYTE } from "../support/encodings.ts";
import {
  hex,
  inFolder,
  LINUX_ONLY,
  lacks,
  PROVEN_ELSEWHERE,
  put,
  RUNTIME,
  randomSource,
  run,
  test,
} from "../support/helpers.ts";

const GCONV = "/usr/lib/x86_64-linux-gnu/gconv";
const ONCE = PROVEN_ELSEWHERE || ((RUNTIME !== "bun" || backend() === "wasm") && "it runs once, natively on Bun");
const NO_GLIBC = LINUX_ONLY || ONCE || (!existsSync(`${GCONV}/gconv-modules.d`) && "needs Debian's glibc");
const require = createRequire(resolve("package.json"));
const range = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
const textOf = (...bytes: number[]) => String.fromCharCode(...bytes);

/** Each converter's names, its own first. */
function glibcNames(): string[][] {
  const text = ["gconv-modules", "gconv-modules.d/gconv-modules-extra.conf"]
    .map((file) => readFileSync(`${GCONV}/${file}`, "utf8"))
    .join("");
  const aliases = [...text.matchAll(/^alias\s+(\S+?)\/*\s+(\S+?)\/*\s*$/gm)];
  const names = new Set(Array.from(text.matchAll(/^module\s+(\S+?)\/*\s+INTERNAL/gm), ([, name]) => name));
  return [...names].map((name) => [
    name,
    ...aliases.filter((row) => row[2].toUpperCase() === name.toUpperCase()).map((row) => row[1]),
  ]);
}

test(
  "every name of glibc's is known, but for TSCII",
  () => {
    const listed = run(["iconv", "-l"])
      .stdout.split("\n")
      .filter(Boolean)
      .map((name) => name.replace(/\/+$/, ""));
    assert.deepEqual(
      listed.filter((name) => !encodingOf(name)),
      ["TSCII"],
    );
    // These were released with another meaning, which stays.
    const split = glibcNames().filter((names) => new Set(names.map(encodingOf)).size > 1);
    assert.deepEqual(split.map(([name]) => name).sort(), ["HP-THAI8", "MAC-UK"]);
    assert.ok(glibcNames().length > 265);
  },
  NO_GLIBC,
);

/** Converts one whole text, with a byte in each character of a string; undefined if glibc refuses it. */
function glibc(from: string, to: string): (input: Buffer) => Buffer | undefined {
  const { dlopen, ptr } = require("bun:ffi");
  const { iconv_open, iconv } = dlopen("libc.so.6", {
    iconv_open: { args: ["buffer", "buffer"], returns: "ptr" },
    iconv: { args: Array(5).fill("ptr"), returns: "i32" },
  }).symbols;
  const descriptor = iconv_open(Buffer.from(`${to}\0`), Buffer.from(`${from}\0`));
  const memory = Buffer.from(new ArrayBuffer(256));
  const [base, words] = [ptr(memory), new BigUint64Array(memory.buffer)];
  const fresh = BigUint64Array.of(BigInt(base + 32), 0n, BigInt(base + 128), 128n);
  return (input) => {
    words.set(fresh);
    memory.set(input, 32);
    memory[8] = input.length;
    const status = iconv(descriptor, base, base + 8, base + 16, base + 24);
    iconv(descriptor, null, null, base + 16, base + 24);
    return status < 0 ? undefined : memory.subarray(128, 256 - memory[24]);
  };
}

const GRAPHIC = range(0x21, 0x7e);
const pairsAfter = (prefix: string, bytes = GRAPHIC) =>
  bytes.flatMap((lead) => bytes.map((trail) => prefix + textOf(lead, trail)));
const singlesAfter = (prefix: string, bytes = GRAPHIC) => bytes.map((byte) => prefix + textOf(byte));
const UPPER = range(0xa1, 0xfe);

/** Every sequence that may be one code, each in a text of its own. */
function codesOf(name: string, isWhole = (_code: string) => false): string[] {
  const singles = singlesAfter("", range(0, 255));
  if (name.startsWith("hz"))
    return [
      ...singles,
      ...pairsAfter("~{")
        .filter((code) => code[2] !== "~")
        .map((code) => `${code}~}`),
    ];
  if (name.startsWith("iso-2022")) {
    const plain = singles.filter((code) => !"\x0e\x0f\x1b".includes(code));
    const sets = name.includes("kr")
      ? ["$)C\x0e"]
      : name.includes("cn")
        ? ["$)A\x0e", "$)G\x0e", "$*H\x1bN"]
        : name.endsWith("2004")
          ? ["$B"]
          : ["$B", "$@"];
    if (name === "iso-2022-cn-ext") sets.push("$)E\x0e", ...[..."IJKLM"].map((last) => `$+${last}\x1bO`));
    sets.push(
      ...({
        "jp-1": ["$(D"],
        "jp-ext": ["$(D"],
        "jp-2": ["$(D", "$A", "$(C"],
        "jp-3": ["$(O", "$(Q", "$(P"],
        "jp-2004": ["$(Q", "$(P"],
      }[name.slice(9)] ?? []),
    );
    const small =
      name.includes("jp") && !name.endsWith("2004")
        ? [
            "(J",
            ...(/jp-(2|3|ext)$/.test(name) ? ["(I"] : []),
            ...(name.endsWith("jp-2") ? [".A\x1bN", ".F\x1bN"] : []),
          ]
        : [];
    return [
      ...plain,
      ...sets.flatMap((set) => pairsAfter(`\x1b${set}`)),
      ...small.flatMap((set) => singlesAfter(`\x1b${set}`)),
    ];
  }
  if (!MULTI_BYTE.includes(name)) return singles;
  if (canEncode("A", name) && encode("A", name)[0] === 0xc1)
    return [...singles, ...pairsAfter("\x0e", range(0x40, 0xfe))];
  const leads = singles.filter((code) => read(code, name) === undefined && !isWhole(code));
  const longer =
    name === "euc-tw"
      ? range(0xa1, 0xb0).map((plane) => textOf(0x8e, plane))
      : name.startsWith("euc-j")
        ? ["\x8f"]
        : [];
  return [
    ...singles,
    ...leads.flatMap((lead) => singlesAfter(lead, range(0, 255))),
    ...longer.flatMap((prefix) => pairsAfter(prefix, UPPER)),
  ];
}

function read(code: string, name: string): string | undefined {
  const text = decode(Buffer.from(code, "latin1"), name, { errors: "replace", bom: "keep" });
  return text.includes("\ufffd") ? undefined : text;
}

/** Alone, U+FEFF is a BOM, which is left out and so is not written. */
const write = (text: string, name: string) =>
  (canEncode(text, name) && Buffer.from(encode(text, name)).toString("latin1")) || undefined;

const BASIC = [...range(0, 0xd7ff), ...range(0xe000, 0xffff)].map((unit) => textOf(unit));

/** All of the first plane, and all else that the encoding reads. */
function charactersOf(name: string, readings: (string | undefined)[]): string[] {
  const longer = new Set(readings.filter((text) => text?.length > 1));
  return [...(name.startsWith("iso-2022") ? BASIC.filter((each) => !"\x0e\x0f\x1b".includes(each)) : BASIC), ...longer];
}

/** The items on which the two differ, which only the oracle takes, and which only zutf takes. */
function differences(items: string[], ours: (string | undefined)[], theirs: (string | undefined)[]): string[][] {
  const found = [[], [], []];
  for (const [index, item] of items.entries())
    if (ours[index] !== theirs[index])
      found[ours[index] === undefined ? 1 : theirs[index] === undefined ? 2 : 0].push(item);
  return found;
}

test(
  "each encoding reads and writes as glibc does, but for what the manual counts",
  () => {
    const rows = glibcNames().flatMap(([peer]) => {
      const name = encodingOf(peer);
      if (!name || name.startsWith("utf-")) return [];
      const [reader, writer] = [glibc(peer, "UTF-16LE"), glibc("UTF-16LE", peer)];
      const codes = codesOf(name, (code) => reader(Buffer.from(code, "latin1"))?.length > 0);
      const readings = codes
        .map((code) => reader(Buffer.from(code, "latin1"))?.toString("utf16le"))
        .map((text) => (text?.includes("\ufffd") ? undefined : text));
      const characters = charactersOf(name, readings);
      const writings = characters.map((text) => writer(Buffer.from(text, "utf16le"))?.toString("latin1") || undefined);
      const found = [
        ...differences(
          codes,
          codes.map((code) => read(code, name)),
          readings,
        ),
        ...differences(
          characters,
          characters.map((text) => write(text, name)),
          writings,
        ),
      ];
      return found.some((items) => items.length > 0)
        ? [`${peer} as \`${name}\`|${found.map((items) => items.length || "").join("|")}`]
        : [];
    });
    const manual = readFileSync("docs/encodings.md", "utf8").match(/^\| \S+ as `.*/gm) ?? [];
    assert.deepEqual(
      rows.sort(),
      manual
        .map((row) =>
          row
            .slice(1, -1)
            .replace(/ *\| */g, "|")
            .trim(),
        )
        .sort(),
    );
  },
  NO_GLIBC || (!run(["iconv", "--version"]).stdout.includes(" 2.36\n") && "the manual's counts are for glibc 2.36"),
);

test(
  "glibc and ICU read ISO-2022-CN that changes sets in the middle of a word",
  () => {
    const random = randomSource(33);
    const text = Array.from({ length: 3000 }, () => "换語交乂a \n"[random(7)]).join("");
    for (const name of ["iso-2022-cn", "iso-2022-cn-ext"])
      for (const program of ["iconv", "uconv"])
        assert.ok(run([program, "-f", name, "-t", "utf-8"], { input: encode(text, name) }).stdout === text, program);
  },
  NO_GLIBC || lacks("uconv", "--version"),
);

const PYTHON = `
import json, sys
def attempt(work):
    try: return work()
    except UnicodeError: return None
name, codes, texts = json.load(open(sys.argv[1], encoding="utf-8"))
print(json.dumps([
    [attempt(lambda: code.encode("latin1").decode(name)) for code in codes],
    [attempt(lambda: text.encode(name).decode("latin1")) for text in texts]]))`;

/**
 * Python takes some tables from Unicode's older files. These are the codes and characters that it therefore treats
 * otherwise.
 */
const BY_PYTHON = {
  "hz-gb-2312": ["hz", 0],
  "iso-2022-jp-1": ["iso2022_jp_1", 2],
  "iso-2022-jp-ext": ["iso2022_jp_ext", 2],
  "iso-2022-jp-2004": ["iso2022_jp_2004", 10],
};

test(
  "HZ and the other forms of ISO-2022-JP are Python's, but for a few symbols",
  () =>
    inFolder((folder) => {
      for (const [name, [peer, most]] of Object.entries(BY_PYTHON)) {
        const codes = codesOf(name);
        const ours = codes.map((code) => read(code, name));
        const characters = charactersOf(name, ours);
        const [readings, writings] = JSON.parse(
          run(["python3", "-c", PYTHON, put(folder, "job", JSON.stringify([peer, codes, characters]))]).stdout,
        ).map((list) => list.map((each) => each ?? undefined));
        // Where a character has several codes the two may choose differently, so each must read what the other writes.
        const written = characters.map((text) => write(text, name));
        const odd = [
          ...differences(codes, ours, readings).flat(),
          ...characters.filter((_, index) =>
            writings[index] === undefined
              ? written[index] !== undefined
              : written[index] === undefined || read(writings[index], name) !== read(written[index], name),
          ),
        ];
        assert.ok(odd.length <= most, `${name}: ${odd.map(escape)}`);
      }
    }),
  ONCE || lacks("python3", "--version"),
);

test(
  "GSM 03.38, cp1006 and the suffix ,swaplfnl are ICU's",
  () =>
    inFolder((folder) => {
      for (const name of ["gsm0338", "cp1006", "ibm-1047,swaplfnl", "ibm-1140,swaplfnl"]) {
        const uconv = (from, to, bytes) =>
          run(["uconv", "--callback", "skip", "-f", from, "-t", to, put(folder, "text", bytes)]).bytes;
        const known = codesOf(encodingOf(name)).filter((code) => {
          // ICU shows an escape that has no character of its own as a space.
          const text = read(code, name);
          return text !== undefined && (code.length === 1 || write(text, name) === code);
        });
        const all = Buffer.from(known.join(""), "latin1");
        assert.equal(decode(uconv(name, "utf-8", all), "utf-8"), decode(all, name), name);
        // ICU has a character for an escape on its own.
        const text = BASIC.filter((each) => !"\x1b\xa0".includes(each) || name !== "gsm0338").join("");
        assert.deepEqual(
          uconv("utf-8", name, encode(text)),
          encode(text, name, { errors: "skip", roundTrip: true }),
          name,
        );
      }
    }),
  ONCE || lacks("uconv", "--version"),
);

test(
  "Mazovia and Kamenický are those of SheetJS",
  () => {
    const all = Uint8Array.from(range(0, 255));
    assert.equal(decode(all, "mazovia"), require("codepage")[620].dec.join(""));
    // It has a misprint: Ǫ is no letter of Czech or Slovak.
    assert.equal(decode(all, "kamenicky"), require("codepage")[895].dec.join("").replace("Ǫ", "ĺ"));
  },
  ONCE,
);

test("cp50221 is ISO-2022-JP with half-width katakana, and mutf-8 is CESU-8 with two bytes for U+0000", () => {
  assert.deepEqual(encode("ｶﾞ", "cp50221"), hex("1b2849 36 5e 1b2842"));
  const text = BASIC.join("").replace(/[\uff61-\uff9f]/g, "");
  assert.deepEqual(encode(text, "cp50221", { errors: "skip" }), encode(text, "iso-2022-jp", { errors: "skip" }));
  const bytes = new Uint8Array([0xc0, 0x80, ...encode(`${text.slice(1)}🦊`, "cesu-8")]);
  assert.deepEqual([encode(`${text}🦊`, "mutf-8"), decode(bytes, "mutf-8")], [bytes, `${text}🦊`]);
});
