/** Telling the Unicode encodings apart. `zig/core/detect.zig` has the rules. */

import { runtime } from "#runtime";
import type { TranscodeError } from "../api/error.ts";
import { INCOMPLETE, OK, SLOT_ENCODING, UTF8 } from "./abi.ts";
import { measure, modeOf, outcomeOf, setSource } from "./calls.ts";
import { type Fault, faultError } from "./faults.ts";

const { pointer, slots } = runtime.workspace;

export interface Candidate {
  encoding: number;
  /** Without a BOM the encoding stands only for as long as the text is valid in it. */
  bomLength: number;
  /** The text points to no encoding. It gets UTF-8, only so as to fail with a useful offset. */
  isUnknown: boolean;
}

/** The encoding that the start of a text points to, or else the number of bytes needed to tell. */
export function candidateFor(src: Uint8Array, end: number, isWhole: true): Candidate;
export function candidateFor(src: Uint8Array, end: number, isWhole: boolean): Candidate | number;
export function candidateFor(src: Uint8Array, end: number, isWhole: boolean): Candidate | number {
  setSource(0, end);
  const { code, consumed, produced } = outcomeOf(runtime.native.zutf_js_detect(pointer, src, isWhole ? 1 : 0));
  if (code === INCOMPLETE) return produced;
  return { encoding: code === OK ? slots[SLOT_ENCODING] : UTF8, bomLength: consumed, isUnknown: code !== OK };
}

/** The first place, if any, where `src` is not in `encoding`. */
export function findFault(encoding: number, src: Uint8Array, end: number): Fault | undefined {
  const mode = modeOf(encoding, encoding, 0);
  const { code, consumed } = measure(mode, src, 0, end);
  return code === OK ? undefined : { mode, code, src, at: consumed, end };
}

export function undetectedError(fault: Fault, offset: number): TranscodeError {
  return faultError(
    fault,
    offset,
    (problem) =>
      `cannot detect the encoding: there is no byte order mark, and there is ${problem}. ` +
      'Name the encoding: try "windows-1252" or "latin1" for legacy text, "utf-16le" or "utf-16be", or "utf-8" with errors: "replace"',
  );
}

/** The encoding that `"auto"` stands for. */
export function detectOrThrow(src: Uint8Array, end: number): number {
  const { encoding, bomLength } = candidateFor(src, end, true);
  const fault = bomLength > 0 ? undefined : findFault(encoding, src, end);
  if (fault) throw undetectedError(fault, fault.at);
  return encoding;
}
