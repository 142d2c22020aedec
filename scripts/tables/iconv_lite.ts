/** The stand-in's private rows, and its names, all found by running iconv-lite. */

import { Buffer } from "node:buffer";
import iconvLite from "iconv-lite";
import { pageOf } from "./code_pages.ts";
import { big5, eucJp, eucKr, gb18030, gbk, shiftJis } from "./double_byte.ts";
import type { Row } from "./row.ts";
import { NO_CHARACTER, pairOf, range, type Table } from "./table.ts";

const FIRST_NUMBER = 512;

iconvLite.encodingExists("ascii");
const { encodings } = iconvLite as unknown as { encodings: Record<string, string | { type?: string }> };
const codecOf = (key: string): string => (typeof encodings[key] === "string" ? codecOf(encodings[key]) : key);
const KEYS = Object.keys(encodings).filter((key) => !key.startsWith("_"));
const CODECS = KEYS.filter((key) => codecOf(key) === key);
const ofType = (type: string): string[] =>
  CODECS.filter((codec) => (encodings[codec] as { type?: string }).type === type);

/** Of several bytes for one character the last is written, even for U+FFFD. */
function page(codec: string): Table {
  const text = iconvLite.decode(Buffer.from(range(0, 255)), codec);
  return pageOf(
    text,
    Array.from(text, (character, byte) => [character.charCodeAt(0), byte]),
  );
}

const NEAREST: Record<string, Table> = {
  shiftjis: shiftJis,
  eucjp: eucJp,
  cp936: gbk,
  gbk,
  gb18030,
  cp949: eucKr,
  cp950: big5,
  big5hkscs: big5,
};

function multiByte(codec: string): Table {
  const base = NEAREST[codec];
  const isCounting = codec === "gb18030";
  const reads = new Map<number, number>();
  const longer = codec === "eucjp" ? range(0x8fa1a1, 0x8ffefe) : codec === "gbk" || isCounting ? [0x8135f437] : [];
  for (const code of [...range(0x80, 0xff), ...range(0x8100, 0xfeff), ...longer]) {
    const [first, second] = Array.from(
      iconvLite.decode(Buffer.from(code.toString(16), "hex"), codec),
      (each) => each.codePointAt(0) ?? 0,
    );
    const isOneCode = second === undefined || (first | 0x20) === 0xea;
    if (first !== NO_CHARACTER && isOneCode) reads.set(code, pairOf(first, second ?? 0));
  }
  const writes = new Map<number, number>();
  for (const value of new Set([...range(0x80, 0xd7ff), ...range(0xe000, 0xffff), ...reads.values()])) {
    const text = value > 0x10ffff ? String.fromCharCode(value, value >> 16) : String.fromCodePoint(value);
    // Alone, a character of four bytes can be cut short.
    const bytes = iconvLite.encode(`kk${text}`, codec).subarray(2);
    const code = bytes.readUIntBE(0, bytes.length);
    if (code !== 0x3f && (bytes.length < 4 || reads.has(code))) writes.set(value, code);
  }
  const leads = new Set(
    [...reads.keys()].map((code) => Number.parseInt(code.toString(16).slice(0, code > 0xff ? 2 : 0), 16)),
  );
  const roles = range(0, 255).map((byte) => (byte === 0x8f && codec === "eucjp" ? 3 : leads.has(byte) ? 2 : 1));
  const joiners = new Set([...writes.keys()].filter((value) => value > 0x10ffff).map((value) => value & 0xffff));
  return { base, reads, writes, roles, joiners, list: base.list };
}

const OWN_CODECS: [codec: string, row: Pick<Row, "family" | "variant" | "table">][] = [
  ["utf32le", { family: "loose_utf32" }],
  ["utf32be", { family: "loose_utf32", variant: 1 }],
  ["cesu8", { family: "iconv_cesu8" }],
  ...ofType("_sbcs").map((codec): (typeof OWN_CODECS)[number] => [codec, { family: "iconv_page", table: page(codec) }]),
  ...ofType("_dbcs").map((codec): (typeof OWN_CODECS)[number] => [
    codec,
    { family: "iconv_multi_byte", variant: Number(codec === "gb18030"), table: multiByte(codec) },
  ]),
];

export const ICONV_LITE_ROWS: Row[] = OWN_CODECS.map(([codec, row], index) => ({
  ...row,
  number: FIRST_NUMBER + index,
  name: `iconv-${codec}`,
  isPrivate: true,
}));

/** Each codec, and its other names. */
export const ICONV_LITE_NAMES: [string, string][] = CODECS.map((codec) => [
  codec,
  KEYS.filter((key) => key !== codec && codecOf(key) === codec).join(" "),
]);
