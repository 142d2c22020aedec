/** What the options `substitute` and `replacement` make of a fault. */

import { STRING } from "../core/encodings.ts";
import { wrongType, wrongValue } from "../core/messages.ts";
import { STRICT, type Substitution, settingsOf } from "../core/settings.ts";
import type { Substitute } from "../core/types.ts";
import { runWhole } from "../engine/converter.ts";
import type { Fault } from "../engine/faults.ts";
import { INCOMPLETE, PIECE_UNITS, REPLACE, ROUND_TRIP, SKIP, STREAM, UNMAPPABLE } from "../generated/abi.ts";
import { runtime } from "../runtime/current.ts";
import { requireSpellings, transliterate } from "./translit.ts";

const { scratch } = runtime.workspace;

/** What composition joins to a letter: marks, and the vowels and finals of Hangul. */
export const COMBINING_MARK = "[\\p{M}\\u1160-\\u11ff]";
let markPattern: RegExp | undefined;

export function isMark(character: string): boolean {
  markPattern ??= new RegExp(`^${COMBINING_MARK}`, "u");
  return markPattern.test(character);
}

/** Whether the target has all of a short text. Of the flags, only `ROUND_TRIP` counts. */
export function holds(to: number, flags: number, text: string): boolean {
  const settings = flags & ROUND_TRIP ? settingsOf(ROUND_TRIP) : STRICT;
  return text.length <= PIECE_UNITS && runWhole(STRING, to, settings, text, scratch) >= 0;
}

/** Reads the two options. It refuses what could never work, whether or not the text turns out to need it. */
export function substitutionOf(
  substitute: unknown,
  replacement: unknown,
  to: number,
  flags: number,
): Substitution | undefined {
  if (replacement !== undefined && typeof replacement !== "string")
    throw wrongType("options.replacement", "a string", replacement);
  const substitutes: Substitute[] =
    substitute === undefined ? [] : Array.isArray(substitute) ? [...substitute] : [substitute];
  // A digit in base 4 for each kind, in the order in which they first appear.
  let kinds = 0;
  for (let index = 0; index < substitutes.length; index++) {
    const each = substitutes[index];
    const kind = each === "translit" ? 1 : each === "html" ? 2 : typeof each === "function" ? 3 : 0;
    const wrong = typeof each === "string" ? wrongValue : wrongType;
    if (kind === 0) throw wrong("options.substitute", '"translit", "html" or a function', each);
    if (kind === 1) requireSpellings();
    if (kinds % 4 !== kind && (kinds >> 2) % 4 !== kind && kinds < 16) kinds = 4 * kinds + kind;
  }
  if (kinds === 0 && replacement === undefined) return undefined;
  if (replacement !== undefined && !holds(to, flags, replacement))
    throw wrongValue("options.replacement", "short text that the target can hold", replacement);
  const key = ((flags & (REPLACE | SKIP | ROUND_TRIP)) << 16) | (to << 6) | kinds;
  return { substitutes, replacement, key: replacement === undefined ? key : `${key} ${replacement}` };
}

/** Offers texts until `write` accepts one. With `isKept`, the same answer will do for that character again. */
export function resolveFault(
  { code, codePoint, to, settings }: Fault,
  offsetOf: () => number,
  write: (text: string, isKept: boolean) => boolean,
): void {
  const { flags, substitution } = settings;
  const substitutes = substitution?.substitutes ?? [];
  const character = code === UNMAPPABLE ? String.fromCodePoint(codePoint) : "";
  // A mark must stop the conversion each time, since it may belong to the letter before.
  let isKept = character !== "" && !(substitutes.includes("translit") && isMark(character));
  for (const substitute of character ? substitutes : []) {
    isKept &&= typeof substitute === "string";
    const answer: unknown =
      substitute === "html"
        ? `&#${codePoint};`
        : substitute === "translit"
          ? transliterate(character, (text) => holds(to, flags, text))
          : substitute(character, offsetOf());
    if (answer === undefined || answer === null) continue;
    if (typeof answer !== "string") throw wrongType("what options.substitute returns", "a string or undefined", answer);
    if (write(answer, isKept)) return;
  }
  if (code === INCOMPLETE && flags & STREAM) return;
  if (flags & SKIP) write("", isKept);
  else if (flags & REPLACE)
    [substitution?.replacement ?? "\ufffd", "?", "\x1a", ""].some((text) => write(text, isKept));
}
