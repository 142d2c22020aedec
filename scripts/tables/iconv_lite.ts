/** The text of `src/iconv/data.ts`: iconv-lite's names, and where its tables differ from zutf's, found by running it. */

import { Buffer } from "node:buffer";
import iconvLite from "iconv-lite";
import { unitsOf } from "./code_pages.ts";
import { TABLES } from "./double_byte.ts";
import { PAGES } from "./pages.ts";

iconvLite.encodingExists("ascii");
const { encodings } = iconvLite as unknown as { encodings: Record<string, string | { type?: string }> };
const codecOf = (key: string): string => (typeof encodings[key] === "string" ? codecOf(encodings[key]) : key);
const KEYS = Object.keys(encodings).filter((key) => !key.startsWith("_"));
const CODECS = KEYS.filter((key) => codecOf(key) === key);

const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);
const hex = (value: number): string => value.toString(16);
const bytesOf = (code: number): Buffer => Buffer.from(hex(code).padStart(2, "0"), "hex");

/** As in `80-9f a3`. */
function ranges(values: number[]): string {
  const all = new Set(values);
  const firsts = [...all].filter((value) => !all.has(value - 1)).sort((a, b) => a - b);
  const lastFrom = (value: number): number => (all.has(value + 1) ? lastFrom(value + 1) : value);
  return firsts.map((first) => (all.has(first + 1) ? `${hex(first)}-${hex(lastFrom(first))}` : hex(first))).join(" ");
}

const pairs = (list: [number, number][]): string => list.map((pair) => pair.map(hex).join(":")).join(" ");

const PAGE_NAMES: Record<string, string> = {
  iso88591: "latin1",
  cp866: "ibm866",
  macroman: "macintosh",
  maccyrillic: "x-mac-cyrillic",
};

function pageEntry(codec: string): string[] {
  const name = PAGE_NAMES[codec] ?? PAGES.find((page) => page.name.replaceAll("-", "") === codec)?.name ?? codec;
  const page = PAGES.find((each) => each.name === name);
  const theirs = iconvLite.decode(Buffer.from(range(0, 255)), codec);
  const differences = (page ? unitsOf(page) : []).flatMap((unit, byte): [number, number][] =>
    unit === theirs.charCodeAt(byte) ? [] : [[byte, theirs.charCodeAt(byte)]],
  );
  return [name, pairs(differences)];
}

const FILES: Record<string, string> = {
  shiftjis: "shift_jis",
  eucjp: "euc_jp",
  cp936: "gb18030",
  gbk: "gb18030",
  gb18030: "gb18030",
  cp949: "euc_kr",
  cp950: "big5",
  big5hkscs: "big5",
};

/** What the native copy of each table must leave out, to agree with every codec that shares it. */
const restrictions: Record<string, number[]> = {};

function doubleByteEntry(codec: string): string[] {
  const entries = TABLES[FILES[codec]].filter(({ use }) => use !== "list");
  const ours = new Map(entries.filter(({ use }) => use !== "encode").map(({ code, codePoint }) => [code, codePoint]));
  const read = (code: number): number | undefined => {
    const [first, ...others] = iconvLite.decode(bytesOf(code), codec);
    return others.length > 0 || first === "\ufffd" ? undefined : first.codePointAt(0);
  };
  const written = (codePoint: number): number | undefined => {
    // Alone, a character of four bytes can be cut short.
    const bytes = iconvLite.encode(`k${String.fromCodePoint(codePoint)}`, codec).subarray(1);
    return bytes.length === 4 || bytes[0] === 0x3f ? undefined : bytes.readUIntBE(0, bytes.length);
  };
  const codes = [
    ...range(0x80, 0xff),
    ...range(0x8100, 0xfeff),
    ...(codec === "eucjp" ? range(0x8fa1a1, 0x8ffefe) : []),
  ];
  const theirs = new Map(
    codes.flatMap((code): [number, number][] => (read(code) === undefined ? [] : [[code, read(code) ?? 0]])),
  );
  const lacks = [...ours.keys()].filter((code) => !theirs.has(code));
  const reads = [...theirs].filter(([code, codePoint]) => ours.get(code) !== codePoint);
  const unwritten = [...theirs].filter(([code, codePoint]) => written(codePoint) !== code).map(([code]) => code);
  const characters = [...range(0x80, 0xd7ff), ...range(0xe000, 0xffff)];
  const oneWay = characters.flatMap((codePoint): [number, number][] => {
    const code = written(codePoint);
    return code === undefined || theirs.get(code) === codePoint ? [] : [[codePoint, code]];
  });
  restrictions[FILES[codec]] = [
    ...(restrictions[FILES[codec]] ?? []),
    ...[...lacks, ...reads.map(([code]) => code)].filter((code) => code <= 0xffff).map((code) => code & 0x7fff),
    ...entries
      .filter(({ use, code, codePoint }) => use !== "decode" && codePoint <= 0xffff && written(codePoint) !== code)
      .map(({ codePoint }) => 0x10000 + codePoint),
  ];
  return [FILES[codec].replace("euc_", "euc-"), ranges(lacks), pairs(reads), ranges(unwritten), pairs(oneWay)];
}

function record(doc: string, name: string, type: string, entries: [string, unknown][]): string {
  const lines = entries.map(([key, value]) => `  ${JSON.stringify(key)}: ${JSON.stringify(value)},\n`);
  return `\n/** ${doc} */\nexport const ${name}: Record<string, ${type}> = {\n${lines.join("")}};\n`;
}

export function iconvLiteText(): string {
  const ofType = (type: string): string[] =>
    CODECS.filter((codec) => (encodings[codec] as { type?: string }).type === type);
  return [
    "/** Generated by `npm run generate`, by running iconv-lite (MIT). Do not edit. Numbers are hexadecimal. */\n",
    record(
      "Each codec's other names.",
      "ALIASES",
      "string",
      CODECS.map((codec) => [codec, KEYS.filter((key) => key !== codec && codecOf(key) === codec).join(" ")]),
    ),
    record(
      "zutf's page, and each `byte:unit` that differs from it.",
      "PAGES",
      "[name: string, reads: string]",
      ofType("_sbcs").map((codec) => [codec, pageEntry(codec)]),
    ),
    record(
      "zutf's encoding; the codes that it has and this lacks; each `code:character` that differs; the codes that are never written; each `character:code` that is only written.",
      "DOUBLE_BYTE",
      "[name: string, lacks: string, reads: string, unwritten: string, writes: string]",
      ofType("_dbcs").map((codec) => [codec, doubleByteEntry(codec)]),
    ),
    record(
      "The ranges for `zig/core/restricted.zig`.",
      "RESTRICTIONS",
      "string",
      Object.entries(restrictions).map(([file, values]) => [file.replace("euc_", "euc-"), ranges(values)]),
    ),
  ].join("");
}
