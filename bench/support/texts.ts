/** The texts to race on: a corpus folder, or generated ones. */

import { Buffer } from "node:buffer";
import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import iconvLite from "iconv-lite";

export interface Text {
  /** The folder that held it; means are taken by group. */
  group: string;
  name: string;
  text: string;
  isAscii: boolean;
}

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be" | "latin1";

export function unitBytes(encoding: string): number {
  return encoding.startsWith("utf-16") ? 2 : encoding.startsWith("utf-32") ? 4 : 1;
}

/** Encodes without zutf, to check it by. */
export function encoded(text: string, encoding: Encoding): Buffer {
  if (unitBytes(encoding) === 1) return Buffer.from(text, encoding === "utf-8" ? "utf8" : "latin1");
  if (unitBytes(encoding) === 2) {
    const units = Buffer.from(text, "utf16le");
    return encoding === "utf-16be" ? units.swap16() : units;
  }
  const scalars = Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0) ?? 0).buffer);
  return encoding === "utf-32be" ? scalars.swap32() : scalars;
}

/** A seeded source of whole numbers below a limit. */
export function randomSource(seed: number): (limit: number) => number {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

/** Name, first code point, letters, longest word, and the percentage of letters that are not ASCII. */
const SCRIPTS: [string, number, number, number, number][] = [
  ["Greek", 0x3b1, 24, 10, 100],
  ["Cyrillic", 0x430, 32, 11, 100],
  ["Thai", 0xe01, 46, 40, 100],
  ["Han", 0x4e00, 20000, 60, 100],
  ["Hangul", 0xac00, 11172, 5, 100],
  ["Kana", 0x3041, 83, 20, 100],
  ["Emoji", 0x1f600, 80, 30, 100],
  ["Accented", 0xe0, 23, 9, 4],
  ["ASCII", 0x61, 26, 9, 0],
];

/** `markup` is the percentage of phrases that are a run of ASCII. */
function generate(group: string, markup: number): Text[] {
  return SCRIPTS.filter((script) => markup === 0 || script[4] > 0).map(
    ([name, first, letters, longest, share], index) => {
      const random = randomSource(index + 1);
      let text = "";
      while (text.length < (markup ? 250_000 : 40_000)) {
        const isMarkup = random(100) < markup;
        for (let words = 1 + random(isMarkup ? 30 : 12); words > 0; words--) {
          for (let left = 1 + random(isMarkup ? 10 : longest); left > 0; left--) {
            text += String.fromCodePoint(
              !isMarkup && random(100) < share ? first + random(letters) : 0x61 + random(26),
            );
          }
          text += " ";
        }
        text += "\n";
      }
      // Decoding gives a flat string, as reading a file would.
      return { group, name, text: Buffer.from(text).toString(), isAscii: share === 0 };
    },
  );
}

/** Every `.txt` file under `corpus`, read as UTF-8; generated text without one. */
export function loadTexts(corpus: string | undefined): Text[] {
  if (corpus === undefined) return [...generate("plain", 0), ...generate("markup", 50)];
  const paths = readdirSync(corpus, { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(".txt"));
  if (paths.length === 0) throw new Error(`${corpus} holds no .txt files`);
  return paths.sort().map((path) => {
    const bytes = readFileSync(join(corpus, path));
    const text = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    const name = basename(path).replace(/(-Lipsum)?(\.utf8)?\.txt$/, "");
    return { group: basename(dirname(join(corpus, path))), name, text, isAscii: text.length === bytes.length };
  });
}

export function groupsOf(texts: Text[]): string[] {
  return [...new Set(texts.map((text) => text.group))];
}

/** The texts that are nearly all Latin-1, less the rest of their characters. */
export function latin1Texts(texts: Text[]): Text[] {
  return texts.flatMap((original) => {
    const text = original.text.replace(/[\u{100}-\u{10ffff}]/gu, "");
    return text.length > 0.9 * original.text.length ? [{ ...original, text }] : [];
  });
}

const KANA = /[ぁ-ヿ]/g;
const HAN_WITHOUT_KANA = /(?<![ぁ-ヿ].{0,9})[一-龥]/g;
/** The script that each legacy encoding is for. */
const SCRIPT_OF: Record<string, RegExp> = {
  cp1252: /[à-ÿ]/g,
  cp1251: /[а-я]/g,
  shift_jis: KANA,
  "euc-jp": KANA,
  "euc-kr": /[가-힣]/g,
  gbk: HAN_WITHOUT_KANA,
  gb18030: HAN_WITHOUT_KANA,
  big5: HAN_WITHOUT_KANA,
};

/**
 * The texts that people would write in an encoding, less the characters that it lacks or that only some libraries give
 * it.
 */
export function inEncoding(texts: Text[], encoding: string): string[] {
  const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const script = SCRIPT_OF[encoding];
  const table = { big5: "cp950", "euc-jp": "shift_jis" }[encoding] ?? encoding;
  const suited = texts.filter(
    ({ text }) =>
      !script || (count(text, script) > text.length / 200 && count(text, script) > count(text, /[^\0-\x7f]/g) / 3),
  );
  return suited.map(({ text }) => {
    const has = new Map(
      [...new Set(text)].map((each) => [
        each,
        each.length === 1 &&
          iconvLite.decode(iconvLite.encode(each, table), encoding === "euc-jp" ? table : encoding) === each,
      ]),
    );
    return [...text].filter((each) => has.get(each) && each !== "\ufffd").join("");
  });
}
