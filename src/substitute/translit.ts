/** `"translit"`: other ways to spell a character, after glibc's iconv in the C.UTF-8 locale. */

import { category } from "../core/categories.ts";
import { runtime } from "../runtime/current.ts";
import { imported } from "../runtime/imports.ts";

const INVISIBLE = /[\u200b\u2060-\u2063\ufeff]/;
const NEGATION = "\u0338";

let table: Map<string, string> | undefined;

export function requireSpellings(): Map<string, string> {
  if (table) return table;
  const text: string | undefined = runtime.spellings ?? imported("translit");
  if (!text) throw new RangeError('"translit" needs a table that this build leaves out: add import "zutf/translit"');
  table = new Map(Array.from(text.matchAll(/^(.)([^\n]*)/gmsu), ([, character, choices]) => [character, choices]));
  return table;
}

/** The first spelling that the target `holds`: a listed one, or else the compatibility form without its accents. */
export function transliterate(character: string, holds: (text: string) => boolean): string | undefined {
  const listed = (part: string): string | undefined => requireSpellings().get(part)?.split("\t").find(holds);
  const marked = character.normalize("NFKD");
  // Without its stroke, a relation would mean the opposite. A stroke on its own stays a stroke.
  const isNegated = marked.includes(NEGATION);
  const spelling = isNegated ? undefined : listed(character);
  if (spelling !== undefined) return spelling;
  const bare = [...marked].filter((part) => !category("Mn").test(part) && !INVISIBLE.test(part)).join("");
  // A spacing accent comes apart into a space and a mark, and is no space.
  if (bare === " " && !/\s/.test(character)) return undefined;
  const parts = Array.from(bare, (part) => (holds(part) ? part : listed(part)));
  if (parts.includes(undefined)) return undefined;
  return (isNegated ? (bare === "" ? "/" : "!") : "") + parts.join("");
}
