/** Text on which converters tend to leave their fast paths. */

import { Buffer } from "node:buffer";
import { randomSource } from "./texts.ts";

const UNITS = 40_000;

/** Words of up to `longest` characters, each drawn from `letters`. */
function words(letters: string, longest: number, space = " "): string {
  const [random, all] = [randomSource(longest), [...letters]];
  let text = "";
  while (text.length < UNITS)
    text += Array.from({ length: 1 + random(longest) }, () => all[random(all.length)]).join("") + space;
  return Buffer.from(text).toString();
}

const span = (first: number, count: number, step = 1): string =>
  String.fromCodePoint(...Array.from({ length: count }, (_, index) => first + index * step));

const LATIN = span(0x61, 26);
const HANGUL = span(0xac00, 1500, 7);
const KANA = span(0x3041, 83);
const CYRILLIC = span(0x430, 32);

export interface Cliff {
  name: string;
  encoding: string;
  text: string;
  /** The encoding lacks much of the text, so it is only written, with replacements. */
  isUnmappable?: boolean;
}

export const CLIFFS: Cliff[] = [
  { name: "Korean, all four-byte", encoding: "gb18030", text: words(HANGUL, 5) },
  { name: "Han with emoji", encoding: "gb18030", text: words(span(0x4e00, 900, 7) + span(0x1f600, 60), 20, "，") },
  { name: "JIS X 0212", encoding: "euc-jp", text: words("丂丄丅丌丒丟丣两丨丫丮丯丰丵乀乁乄乇乑乚鷗éü", 12) },
  { name: "Hong Kong characters", encoding: "big5-hkscs", text: words("嘅咗喺哋啲嚟攞嘢𠝹𨋢𡃁𠱁的一是不", 12, "，") },
  { name: "letters that may pair", encoding: "big5-hkscs", text: "être ".repeat(UNITS / 5) },
  { name: "Vietnamese", encoding: "windows-1258", text: words(`${LATIN}ăâđêôơưáàảãạếềểễệốồổỗộ`, 5) },
  { name: "long runs", encoding: "iso-2022-jp", text: words(KANA, 60, "\n") },
  { name: "dense escapes", encoding: "iso-2022-jp", text: words(KANA + LATIN + LATIN, 6) },
  { name: "Russian", encoding: "utf-7", text: words(CYRILLIC, 10) },
  { name: "accents", encoding: "utf-7", text: words(`${LATIN}é`, 9) },
  { name: "emoji", encoding: "cesu-8", text: words(span(0x1f600, 20) + LATIN, 9) },
  { name: "French", encoding: "cp500", text: words(`${LATIN}é`, 9) },
  { name: "unmappable Russian", encoding: "windows-1252", text: words(CYRILLIC, 10), isUnmappable: true },
  { name: "unmappable Korean", encoding: "shift_jis", text: words(HANGUL, 5), isUnmappable: true },
  {
    name: "some emoji",
    encoding: "gbk",
    text: words(span(0x4e00, 900, 7) + span(0x1f600, 60), 20),
    isUnmappable: true,
  },
];

/** The encodings in which random bytes, and text with an error in each kB, are read. */
export const DAMAGED_ENCODINGS = ["shift_jis", "euc-jp", "gb18030", "big5", "euc-kr", "iso-2022-jp", "windows-1253"];

export function garbage(): Buffer {
  const random = randomSource(7);
  return Buffer.from(Uint8Array.from({ length: 2 ** 16 }, () => random(256)));
}

/** A copy with a bad byte in each kB. */
export function damaged(bytes: Uint8Array): Buffer {
  const [random, copy] = [randomSource(1), Buffer.from(bytes)];
  for (let start = 0; start + 1000 <= copy.length; start += 1000) copy[start + random(1000)] = 0xff;
  return copy;
}

/** Text that each of those encodings can hold. */
export const sampleFor = (encoding: string): string =>
  words({ "windows-1253": span(0x3b1, 24), big5: "的一是不了人我在有他這中大來上國" }[encoding] ?? KANA, 12);
