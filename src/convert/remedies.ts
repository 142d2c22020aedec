/** What the options `substitute` and `replacement` make of a fault. */

import { INCOMPLETE, MOST_TAGS, PIECE_UNITS, UNMAPPABLE } from "../core/abi.ts";
import { littleEndian } from "../core/encodings.ts";
import { wrongType, wrongValue } from "../core/messages.ts";
import { type Settings, STRICT } from "../core/options.ts";
import { UTF16LE } from "../core/rows.ts";
import { runtime } from "../runtime/current.ts";
import { modeOf } from "../runtime/mode.ts";
import type { Fault } from "./faults.ts";
import { requireSpellings, transliterate } from "./translit.ts";

const { scratch, substitutes: known } = runtime.workspace;

/** What composition joins to a letter: marks, and the vowels and finals of Hangul. */
export const MARK = "[\\p{M}\\u1160-\\u11ff]";
let markPattern: RegExp | undefined;

export function isMark(character: string): boolean {
  markPattern ??= new RegExp(`^${MARK}`, "u");
  return markPattern.test(character);
}

/** Whether the target has all of a short text. */
export function holds(to: number, isRoundTrip: boolean | undefined, text: string): boolean {
  const mode = modeOf(UTF16LE, littleEndian(to), isRoundTrip ? { ...STRICT, isRoundTrip } : STRICT);
  return text === "" || (text.length <= PIECE_UNITS && runtime.strings.encode(mode, text, scratch, 0) >= 0);
}

/** Refuses what could never work, whether or not the text turns out to need it. */
export function requireRemedies(to: number, { remedies, isRoundTrip }: Settings): void {
  if (remedies?.composes) requireSpellings();
  if (remedies?.replacement !== undefined && !holds(to, isRoundTrip, remedies.replacement))
    throw wrongValue("options.replacement", "short text that the target can hold", remedies.replacement);
}

const tags = new Map<string, number>();

/** The same for any two conversions whose answers are the same until they ask a function of the caller's. */
export function keyOf(to: number, { remedies, errors, isRoundTrip }: Settings): string | undefined {
  return remedies && `${to} ${errors} ${isRoundTrip} ${remedies.key}`;
}

/** Under this tag, `zig/core/substitutes.zig` remembers those answers. */
export function tagOf(key: string): number {
  const tag = tags.get(key);
  if (tag !== undefined) return tag;
  if (tags.size === MOST_TAGS) tags.clear();
  if (tags.size === 0) known.fill(0);
  return tags.set(key, tags.size + 1).size;
}

/** Offers texts until `write` accepts one. With `isKept`, the same answer will do for that character again. */
export function remedy(
  { code, codePoint, to, settings }: Fault,
  offsetOf: () => number,
  write: (text: string, isKept: boolean) => boolean,
): void {
  const { remedies, errors, isRoundTrip, isStream } = settings;
  const character = code === UNMAPPABLE ? String.fromCodePoint(codePoint) : "";
  // A mark must stop the conversion each time, since it may belong to the letter before.
  let isKept = character !== "" && !(remedies?.composes && isMark(character));
  for (const substitute of character && remedies ? remedies.substitutes : []) {
    isKept &&= typeof substitute === "string";
    const answer: unknown =
      substitute === "html"
        ? `&#${codePoint};`
        : substitute === "translit"
          ? transliterate(character, (text) => holds(to, isRoundTrip, text))
          : substitute(character, offsetOf());
    if (answer === undefined || answer === null) continue;
    if (typeof answer !== "string") throw wrongType("what options.substitute returns", "a string or undefined", answer);
    if (write(answer, isKept)) return;
  }
  if (code === INCOMPLETE && isStream) return;
  if (errors === "skip") write("", isKept);
  else if (errors === "replace")
    [remedies?.replacement ?? "\ufffd", "?", "\x1a", ""].some((text) => write(text, isKept));
}
