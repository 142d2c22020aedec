/** Tables from glibc's iconv. Its answers are kept in `glibc.json`, so only a new page needs it installed. */

import { Buffer } from "node:buffer";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

const PATH = "scripts/tables/glibc.json";
const answers: Record<string, string> = JSON.parse(readFileSync(PATH, "utf8"));

export const hex = (value: number, digits = 4): string => value.toString(16).toUpperCase().padStart(digits, "0");

function iconv(from: string, to: string, input: Buffer): Buffer {
  const { stdout, error } = spawnSync("iconv", ["-c", "-f", from, "-t", to], { input });
  if (error) throw new Error(`a new page needs glibc's iconv: ${error.message}`);
  return stdout;
}

/** The unit of each byte, or U+FFFD. */
export function unitsByGlibc(name: string): number[] {
  answers[name] ??= Array.from({ length: 256 }, (_, byte) => {
    const unit = iconv(name, "UTF-16BE", Buffer.of(byte));
    return hex(unit.length === 2 ? unit.readUInt16BE() : 0xfffd);
  }).join(" ");
  return answers[name].split(" ").map((digits) => Number.parseInt(digits, 16));
}

/** The characters that take several bytes. */
export function spellingsByGlibc(name: string): [unit: number, code: number][] {
  const key = `${name} spellings`;
  if (!answers[key]) {
    const units = Array.from({ length: 0x10000 }, (_, unit) => unit).filter(
      (unit) => unit > 0x7f && unit >> 11 !== 0x1b,
    );
    const input = Buffer.from(units.map((unit) => `${String.fromCharCode(unit)}\n`).join(""));
    const lines = iconv("UTF-8", name, input).toString("latin1").split("\n");
    answers[key] = units
      .flatMap((unit, index) =>
        lines[index].length > 1 ? [`${hex(unit)}:${Buffer.from(lines[index], "latin1").toString("hex")}`] : [],
      )
      .join(" ");
  }
  return answers[key].split(" ").map((word) => [Number.parseInt(word, 16), Number.parseInt(word.slice(5), 16)]);
}

/** Each character of a locale file and those that it includes, with its spellings. The first definition counts. */
function readSpellings(file: string, found = new Map<string, string[]>()): Map<string, string[]> {
  const text = readFileSync(`/usr/share/i18n/locales/${file}`, "utf8");
  const charactersOf = (names: string): string =>
    String.fromCodePoint(...(names.match(/(?<=<U)\w+/g) ?? []).map((digits) => Number.parseInt(digits, 16)));
  for (const [, name, choices] of text.matchAll(/^(<U\w+>)\s+([^\s%]+)/gm))
    if (!found.has(charactersOf(name))) found.set(charactersOf(name), choices.split(";").map(charactersOf));
  for (const [, included] of text.matchAll(/^include "(translit\w+)"/gm)) readSpellings(included, found);
  return found;
}

/** What `//TRANSLIT` tries in the C.UTF-8 locale, but for what `src/convert/translit.ts` works out for itself. */
export function transliterationsByGlibc(): string {
  const isObvious = (character: string, choices: string[]): boolean =>
    choices.length === 1 &&
    choices[0] === character.normalize("NFKD").replace(/\p{Mn}/gu, "") &&
    !/^ ?$/.test(choices[0]);
  answers.translit ??= [...readSpellings("C")]
    .filter(
      ([character, choices]) => !isObvious(character, choices) && !(/\p{Mn}/u.test(character) && `${choices}` === ""),
    )
    .sort(([first], [second]) => (first.codePointAt(0) ?? 0) - (second.codePointAt(0) ?? 0))
    .map(([character, choices]) => character + choices.join("\t"))
    .join("\n");
  return answers.translit;
}

export function keptAnswers(): [path: string, text: string] {
  return [PATH, `${JSON.stringify(answers, null, 2)}\n`];
}
