/** iconv-lite's multi-byte codecs. An error skips one byte, and a character that a codec lacks is one default byte. */

import { GB18030 } from "../core/abi.ts";
import { idOf } from "../core/encodings.ts";
import { REPLACING } from "../core/options.ts";
import { decodeWhole } from "../strings/decoding.ts";
import { encodeWhole } from "../strings/encoding.ts";
import { type Defaults, holdHighSurrogate, holdText, type Rules } from "./codec.ts";
import { DOUBLE_BYTE, RESTRICTIONS } from "./data.ts";
import { modesOf, pairsIn, type ReadRule, read, type WriteRule, write } from "./turns.ts";

/** A code is its bytes as one number. EUC-JP's codes after 8F lie at 0x10000 in `characterOf`. 0 means none. */
interface Tables {
  characterOf: Uint32Array;
  codeOf: Uint32Array;
  isLead: Uint8Array;
}

const placeOf = (code: number): number => (code > 0xffff ? 0x10000 + (code & 0xffff) : code);
const each = (list: string): number[] =>
  pairsIn(list).flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, index) => first + index));

/** Decodes every code on a line of its own, and keeps those that give one character. */
function readAll(id: number, codes: number[]): Map<number, number> {
  const lines = new Uint8Array(4 * codes.length);
  let length = 0;
  for (const code of codes) {
    for (let shift = code > 0xffff ? 16 : code > 0xff ? 8 : 0; shift >= 0; shift -= 8) lines[length++] = code >> shift;
    lines[length++] = 0x0a;
  }
  const found = new Map<number, number>();
  for (const [index, line] of decodeWhole(id, REPLACING, lines.subarray(0, length - 1))
    .split("\n")
    .entries()) {
    const character = line.codePointAt(0) ?? 0;
    if (character !== 0xfffd && line.length === (character > 0xffff ? 2 : 1)) found.set(codes[index], character);
  }
  return found;
}

/** The whole tables in JavaScript, for the text at which the native ones stop. */
function tablesOf([name, lacks, reads, unwritten, writes]: (typeof DOUBLE_BYTE)[string]): Tables {
  const codes = each(`80-ff 8140-fefe ${name === "euc-jp" ? "8fa1a1-8ffefe" : ""}`).filter(
    (code) => (code & 0xff) >= 0x40,
  );
  const found = readAll(idOf(name), codes);
  for (const code of each(lacks)) found.delete(code);
  for (const [code, character] of pairsIn(reads)) found.set(code, character);
  const tables = {
    characterOf: new Uint32Array(0x20000),
    codeOf: new Uint32Array(0x30000),
    isLead: new Uint8Array(256),
  };
  const neverWritten = new Set(each(unwritten));
  for (const [code, character] of found) {
    tables.characterOf[placeOf(code)] = character;
    if (code > 0xff) tables.isLead[code > 0xffff ? 0x8f : code >> 8] = 1;
    if (!neverWritten.has(code)) tables.codeOf[character] = code;
  }
  for (const [character, code] of pairsIn(writes)) tables.codeOf[character] = code;
  return tables;
}

/** Big5's codes for a letter with a mark. */
const MARKED = new Map([
  [0x8862, "Ê\u0304"],
  [0x8864, "Ê\u030c"],
  [0x88a3, "ê\u0304"],
  [0x88a5, "ê\u030c"],
]);

/** While such a letter waits for its mark, iconv-lite writes the default byte for any lone surrogates that follow it. */
const LONE_SURROGATES = /(?:[\udc00-\udfff]|[\ud800-\udbff](?=[^\udc00-\udfff]))*/y;
const WAITING_LETTER = new RegExp(`[Êê]${LONE_SURROGATES.source}[\\ud800-\\udbff]?$`);

const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;

function pointerAt(bytes: Uint8Array, at: number): number {
  return (((bytes[at] - 0x81) * 10 + bytes[at + 1] - 0x30) * 126 + bytes[at + 2] - 0x81) * 10 + bytes[at + 3] - 0x30;
}

/** iconv-lite does not check that gb18030's four bytes are assigned, and counts on from the last that are. */
function fourByteCharacter(bytes: Uint8Array, at: number): number {
  const pointer = pointerAt(bytes, at);
  if (pointer >= 189000) return 0x10000 + pointer - 189000;
  return pointer > 39419
    ? 0xffff + pointer - 39419
    : decodeWhole(GB18030, REPLACING, bytes.subarray(at, at + 4)).charCodeAt(0);
}

/** It also counts on to the characters that now have two bytes, and to U+E5E5, which has none. */
function fourBytesOf(character: number): Uint8Array {
  const base =
    (character >= 0x9fb4 && character <= 0x9fbb) || character === 0xe5e5
      ? 0x9fb3
      : character >= 0xfe10 && character <= 0xfe19
        ? 0xfe0f
        : character;
  const pointer = pointerAt(encodeWhole(String.fromCodePoint(base), GB18030, REPLACING), 0) + character - base;
  return Uint8Array.of(
    0x81 + pointer / 12600,
    0x30 + ((pointer / 1260) % 10),
    0x81 + ((pointer / 10) % 126),
    0x30 + (pointer % 10),
  );
}

export function doubleByteRules(codec: string, defaults: Defaults): Rules {
  const entry = DOUBLE_BYTE[codec];
  const modes = modesOf(idOf(entry[0]), pairsIn(RESTRICTIONS[entry[0]]));
  const [hasFourBytes, hasMarks] = [codec === "gb18030", codec === "big5hkscs"];
  const [badUnit, defaultCharacter] = [
    defaults.defaultCharUnicode.charCodeAt(0),
    defaults.defaultCharSingleByte.charCodeAt(0),
  ];
  let tables: Tables | undefined;

  const readRule =
    (isLast: boolean): ReadRule =>
    (bytes, limit, units, place) => {
      tables ??= tablesOf(entry);
      const { characterOf, isLead } = tables;
      let { at, count } = place;
      while (at < limit) {
        const lead = bytes[at];
        let length = isLead[lead] ? 2 : 1;
        if (length === 2 && at + 1 < bytes.length)
          length = hasFourBytes && isDigit(bytes[at + 1]) ? 4 : lead === 0x8f && codec === "eucjp" ? 3 : 2;
        const isWhole = at + length <= bytes.length;
        if (!isWhole && !isLast) break;
        const code =
          length === 1
            ? lead
            : length === 2
              ? (lead << 8) | bytes[at + 1]
              : 0x10000 | (bytes[at + 1] << 8) | bytes[at + 2];
        let character = lead < 0x80 ? lead : isWhole ? characterOf[code] : 0;
        if (length === 4 && isWhole && bytes[at + 2] > 0x80 && bytes[at + 2] < 0xff && isDigit(bytes[at + 3]))
          character = fourByteCharacter(bytes, at);
        const marked = character === 0 && hasMarks && isWhole ? MARKED.get(code) : undefined;
        if (marked || character > 0xffff) {
          units[count++] = marked?.charCodeAt(0) ?? 0xd800 | ((character - 0x10000) >> 10);
          units[count++] = marked?.charCodeAt(1) ?? 0xdc00 | (character & 0x3ff);
        } else if (character > 0 || lead === 0) units[count++] = character;
        else [units[count++], length] = [badUnit, 1];
        at += length;
      }
      Object.assign(place, { at, count });
    };
  const [readChunk, readLast] = [readRule(false), readRule(true)];

  const writeRule: WriteRule = (text, limit, bytes, place) => {
    tables ??= tablesOf(entry);
    const { codeOf } = tables;
    const defaultCode = defaultCharacter < 0x80 ? defaultCharacter : codeOf[defaultCharacter] || 0x3f;
    let { at, count } = place;
    function put(code: number): void {
      if (code > 0xffff) bytes[count++] = code >> 16;
      if (code > 0xff) bytes[count++] = code >> 8;
      bytes[count++] = code;
    }
    while (at < limit) {
      const character = text.codePointAt(at) as number;
      at += character > 0xffff ? 2 : 1;
      let code = character < 0x80 ? character : (codeOf[character] ?? 0);
      if (hasMarks && (character | 0x20) === 0xea) {
        const letter = text[at - 1];
        LONE_SURROGATES.lastIndex = at;
        for (LONE_SURROGATES.test(text); at < LONE_SURROGATES.lastIndex; at++) put(defaultCode);
        const marked = [...MARKED].find(([, letters]) => letters === letter + text[at]);
        if (marked) [code, at] = [marked[0], at + 1];
      }
      const takesFour = hasFourBytes ? character >> 11 !== 0xd800 >> 11 : codec === "gbk" && character === 0xe7c7;
      if (code === 0 && character > 0 && takesFour) {
        bytes.set(fourBytesOf(character), count);
        count += 4;
        continue;
      }
      put(code === 0 && character > 0 ? defaultCode : code);
    }
    Object.assign(place, { at, count });
  };

  return {
    decode: (bytes, tail) => read(modes, bytes, tail ? readChunk : readLast, tail),
    encode(text, tail) {
      const waiting = tail && hasMarks ? text.search(WAITING_LETTER) : -1;
      const ready = waiting >= 0 ? holdText(text, waiting, tail) : holdHighSurrogate(text, tail);
      return write(modes, ready, 4, writeRule);
    },
  };
}
