/** Settling a source that its name leaves open. `zig/core/detect.zig` tells the Unicode encodings apart. */

import {
  AMBIGUOUS,
  ASCII,
  FOUND,
  INCOMPLETE,
  MIXED,
  NOT_UNICODE,
  OK,
  SLOT_ENCODING,
  SLOT_RIVAL,
  STREAM,
  UTF8,
} from "../core/abi.ts";
import { AUTO, encodingName, orderedByBom } from "../core/encodings.ts";
import { TranscodeError } from "../core/error.ts";
import { fallbackOf } from "../core/options.ts";
import { range } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { measure, modeOf, outcomeOf, setSource } from "./calls.ts";
import { type Fault, faultError } from "./faults.ts";

const { pointer, slots } = runtime.workspace;

/** With a fallback, this many bytes from the first one beyond ASCII decide. */
export const FALLBACK_BYTES = 65536;

/** A `Finding` of `zig/core/detect.zig`. */
export interface Finding {
  verdict: number;
  encoding: number;
  rival: number;
  /** Of the BOM; or the bytes needed; or the offset of a change. */
  length: number;
}

function findingOf(verdict: number): Finding {
  return { verdict, encoding: slots[SLOT_ENCODING], rival: slots[SLOT_RIVAL], length: outcomeOf(verdict).consumed };
}

/** What the start of a text points to. Without a BOM, that stands only for as long as the text is valid in it. */
export function examine(src: Uint8Array, end: number, isWhole: boolean): Finding {
  setSource(0, end);
  return findingOf(runtime.native.zutf_js_detect(pointer, src, isWhole ? 1 : 0));
}

/** The first place from `start` where text in `encoding` goes on in another. */
export function findChange(encoding: number, src: Uint8Array, start: number, isWhole: boolean): Finding | undefined {
  setSource(0, src.length);
  const finding = findingOf(
    runtime.native.zutf_js_find_change(pointer, modeOf(encoding, encoding, isWhole ? 0 : STREAM), src, start),
  );
  return finding.verdict === MIXED ? finding : undefined;
}

/** The first place, if any, where `src` is not in `encoding`. */
export function findFault(encoding: number, src: Uint8Array, end: number): Fault | undefined {
  const mode = modeOf(encoding, encoding, 0);
  const { code, consumed } = measure(mode, src, 0, end);
  return code === OK ? undefined : { mode, code, src, at: consumed, end };
}

export function asciiLength(src: Uint8Array, end: number): number {
  return findFault(ASCII, src, end)?.at ?? end;
}

/** Whether text that goes beyond ASCII at `start` is UTF-8, as far as decides. */
export function passesForUtf8(src: Uint8Array, start: number, end: number): boolean {
  const isCut = end - start >= FALLBACK_BYTES;
  const { code } = measure(modeOf(UTF8, UTF8, 0), src, start, isCut ? start + FALLBACK_BYTES : end);
  return code === OK || (isCut && code === INCOMPLETE);
}

/** Whether a fallback may take the text's place. */
export function isNarrow({ verdict, encoding, length }: Finding): boolean {
  return verdict === NOT_UNICODE || (verdict === FOUND && encoding === UTF8 && length === 0);
}

export function isDoubtful({ verdict }: Finding): boolean {
  return verdict === AMBIGUOUS || verdict === MIXED;
}

/** `place` says where a change is. */
export function describeDoubt({ verdict, encoding, rival }: Finding, place: string): string {
  const [first, second] = [encodingName(encoding), encodingName(rival)];
  if (verdict === MIXED) return `mixed encodings: it changes from ${first} to ${second} at ${place}`;
  return `it could be ${first} or ${second}, as can happen with UTF-16 without a byte order mark`;
}

export function doubtError(finding: Finding): TranscodeError {
  const offset = finding.verdict === MIXED ? finding.length : 0;
  const cure = finding.verdict === MIXED ? "Convert each part on its own" : "Name the encoding";
  const message = `cannot detect the encoding: ${describeDoubt(finding, `offset ${offset}`)}. ${cure}`;
  return new TranscodeError(message, { kind: "undetected", encoding: encodingName(finding.encoding), offset });
}

export function undetectedError(fault: Fault, offset: number): TranscodeError {
  return faultError(
    fault,
    offset,
    (problem) =>
      `cannot detect the encoding: there is no byte order mark, and there is ${problem}. ` +
      'Name the encoding, or a fallback: try "windows-1252" or "latin1" for legacy text, "utf-16le" or "utf-16be", or "utf-8" with errors: "replace"',
  );
}

/** The encoding that `"auto"` stands for in a whole text, or what makes the error that says why there is none. */
export function detectWhole(src: Uint8Array, end: number, flags: number): Finding | (() => TranscodeError) {
  const finding = examine(src, end, true);
  if (isDoubtful(finding)) return () => doubtError(finding);
  const fault = finding.length > 0 ? undefined : findFault(finding.encoding, src, end);
  if (!fault) return finding;
  const fallback = fallbackOf(flags);
  if (fallback !== undefined && isNarrow(finding) && !passesForUtf8(src, asciiLength(src, end), end))
    return { ...finding, encoding: fallback };
  return () => undetectedError(fault, fault.at);
}

/** The encoding of a whole text, whatever kind of name it was given. */
export function settleSource(source: number, src: Uint8Array, end: number, flags: number): number {
  if (source >= 0) return source;
  if (source !== AUTO) return orderedByBom(source, range(src, 0, Math.min(end, 4)));
  const found = detectWhole(src, end, flags);
  if (typeof found === "function") throw found();
  return found.encoding;
}
