/** Why `"auto"` will not go on, in words. */

import { encodingName } from "../core/encodings.ts";
import { TranscodeError } from "../core/error.ts";
import { describeFault, type Fault, kindOf } from "../engine/faults.ts";

/** The trouble starts at byte `at` of the bytes that the detector holds, up to which they are in `encoding`. */
export type Refusal = { encoding: number; at: number } & (
  | { reason: "ambiguous" | "change" | "late-utf8"; rival: number }
  /** Not valid in the likeliest encoding; partly UTF-8; or in no encoding that the fallback's function names. */
  | { reason: "misfit" | "mixed" | "unguessed"; fault: Fault }
  /** In a form of ISO 2022, by this name, that the fallback's function does not name or zutf lacks. */
  | { reason: "shifted"; name: string }
);

export function describeRefusal(refusal: Refusal, place: string): string {
  if ("fault" in refusal) {
    const cause = {
      misfit: "there is no byte order mark, and",
      mixed: "mixed encodings: some of it is utf-8, but",
      unguessed: "no encoding that zutf has was guessed, and",
    };
    return `cannot detect the encoding: ${cause[refusal.reason]} there is ${describeFault(refusal.fault, place)}`;
  }
  if (refusal.reason === "shifted")
    return `cannot detect the encoding: no encoding that zutf has was guessed, and there is an escape of ${refusal.name} at ${place}`;
  const [first, second] = [encodingName(refusal.encoding), encodingName(refusal.rival)];
  if (refusal.reason !== "ambiguous")
    return `cannot detect the encoding: mixed encodings: it changes from ${first} to ${second} at ${place}`;
  return `cannot detect the encoding: it could be ${first} or ${second}, as can happen with UTF-16 without a byte order mark`;
}

export function refusalKind(refusal: Refusal): TranscodeError["kind"] {
  return refusal.reason === "misfit" ? kindOf(refusal.fault) : "undetected";
}

const REPAIR =
  'With errors: "fallback", UTF-8 stays and the other bytes are read in a single-byte fallback; or name "utf-8" with errors: "replace"';
const ADVICE: Record<Refusal["reason"], string> = {
  ambiguous: "Name the encoding",
  change: "Convert each part on its own",
  "late-utf8": REPAIR,
  mixed: REPAIR,
  unguessed: "Name the encoding",
  shifted: "Name the encoding",
  misfit:
    'Name the encoding, or a fallback: try "windows-1252" or "latin1" for legacy text, "utf-16le" or "utf-16be", or "utf-8" with errors: "replace" or "fallback"',
};

export function refusalError(refusal: Refusal, offset: number): TranscodeError {
  const message = `${describeRefusal(refusal, `offset ${offset}`)}. ${ADVICE[refusal.reason]}`;
  return new TranscodeError(message, { kind: refusalKind(refusal), encoding: encodingName(refusal.encoding), offset });
}
