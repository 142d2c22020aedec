/** glibc's converters, their names, and its transliterations. */

import { readFileSync } from "node:fs";
import { remembered, rememberedMapping } from "./answers.ts";
import { askGlibc, askGlibcForNames, type Mapping } from "./converters.ts";

export const byGlibc = (name: string): Mapping => rememberedMapping(`glibc ${name}`, () => askGlibc(name));

export const namesByGlibc = (): Record<string, string[]> => remembered("glibc names", askGlibcForNames);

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

/** What `//TRANSLIT` tries in the C.UTF-8 locale, but for what `src/substitute/translit.ts` works out for itself. */
export function transliterationsByGlibc(): string {
  const isObvious = (character: string, choices: string[]): boolean =>
    choices.length === 1 &&
    choices[0] === character.normalize("NFKD").replace(/\p{Mn}/gu, "") &&
    !/^ ?$/.test(choices[0]);
  const ask = (): string =>
    [...readSpellings("C")]
      .filter(
        ([character, choices]) => !isObvious(character, choices) && !(/\p{Mn}/u.test(character) && `${choices}` === ""),
      )
      .sort(([first], [second]) => (first.codePointAt(0) ?? 0) - (second.codePointAt(0) ?? 0))
      .map(([character, choices]) => character + choices.join("\t"))
      .join("\n");
  return remembered("glibc translit", ask);
}
