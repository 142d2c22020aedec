/**
 * How often real text is misjudged: refused though it is correctly named, or garbled though it is partly UTF-8.
 * The text is that of the system's translations, in many languages. This runs under Bun, on the source.
 */

import { Buffer } from "node:buffer";
import { decode, detect, encode } from "../../mod.ts";
import { MismatchCheck } from "../../src/cli/mismatch.ts";
import { namedId } from "../../src/core/encodings.ts";
import { STRICT } from "../../src/core/settings.ts";
import { publish } from "../support/figures.ts";
import { printTable, reportSkipped } from "../support/race.ts";
import { randomSource } from "../support/texts.ts";
import { LOCALES, linesOf } from "../support/translations.ts";

const LANGUAGES: Record<string, string> = {
  cp1252: "fr de es pt_BR sv fi it ca",
  macintosh: "fr de",
  cp850: "fr de es",
  cp1250: "pl cs hu",
  "iso-8859-2": "pl cs sk hr",
  cp1254: "tr",
  cp1257: "lt et",
  cp1258: "vi",
  "koi8-r": "ru",
  "koi8-u": "uk",
  cp1251: "ru uk bg sr",
  ibm866: "ru",
  "iso-8859-5": "ru",
  "iso-8859-7": "el",
  cp1255: "he",
  cp1256: "ar",
  cp874: "th",
  cp500: "fr de",
  shift_jis: "ja",
  "euc-jp": "ja",
  gbk: "zh_CN",
  big5: "zh_TW",
  "euc-kr": "ko",
};
/** Lines in a text, and how many such texts to try in each language. 0 stands for one word. */
const SIZES: Record<string, [lines: number, trials: number]> = {
  word: [0, 300],
  sentence: [1, 300],
  "10 lines": [10, 100],
  "300 lines": [300, 10],
  "1 MB": [20000, 1],
};

function isAccepted(bytes: Uint8Array, encoding: string): [byApi: boolean, byCommand: boolean] {
  const doubts = new MismatchCheck(namedId(encoding, "encoding"), bytes, STRICT, true);
  for (let at = 0; at < bytes.length; at += 2 ** 18)
    doubts.see(bytes.subarray(at, at + 2 ** 18), at + 2 ** 18 >= bytes.length);
  return [detect(bytes, { fallback: encoding })?.encoding.startsWith("utf") === false, !doubts.about()];
}

/** For each size: trials, and then the API's and the command's refusals and garblings. */
const totals = Object.keys(SIZES).map(() => [0, 0, 0, 0, 0]);
const random = randomSource(1);

function measure(encoding: string, lines: string[]): void {
  const line = (): string => `${lines[random(lines.length)]}\n`;
  const word = (): string => `${/[^\s\p{P}]{0,9}[^\0-\x7f][^\s\p{P}]{0,4}/u.exec(line())?.[0]}\n`;
  for (const [index, [count, trials]] of Object.values(SIZES).entries())
    for (let trial = 0; trial < trials; trial++) {
      const parts = (count ? Array.from({ length: count }, line) : [word()]).map((part) => encode(part, encoding));
      const pure = Buffer.concat(parts);
      // One line of UTF-8, or one word beside a word, among the others.
      parts.splice(random(parts.length + 1), 0, encode(count ? line() : word()));
      const wrong = [...isAccepted(pure, encoding).map((each) => !each), ...isAccepted(Buffer.concat(parts), encoding)];
      for (const [column, value] of [true, ...wrong].entries()) totals[index][column] += Number(value);
    }
}

const missing: string[] = [];
for (const [encoding, languages] of Object.entries(LANGUAGES))
  for (const language of languages.split(" ")) {
    const fits = (line: string): boolean => decode(encode(line, encoding, { errors: "skip" }), encoding) === line;
    const lines = linesOf(language).filter(
      (line) => Buffer.byteLength(line) >= 40 && /[^\0-\x7f]/.test(line) && fits(line),
    );
    if (lines.length < 100) missing.push(language);
    else measure(encoding, lines);
  }
if (missing.length > 0) reportSkipped(missing.join(", "), `${LOCALES} has too little text in them`);
const HEADER = ["trials", "refused by the API", "by the command", "garbled by the API", "by the command, too"];
const rows = Object.keys(SIZES).map((size, index) => [size, ...totals[index].map(String)]);
printTable("Real text misjudged", ["text", ...HEADER], rows);
for (const [size, ...cells] of rows)
  for (const [index, cell] of cells.entries()) publish("judging", size, HEADER[index], cell);
