/** What a conversion would stumble over, found without making it. */

import { AUTO, defaultEncodingOf, hasBom, littleEndian, namedId, STRING, sourceId } from "../core/encodings.ts";
import { requireText, wrongValue } from "../core/messages.ts";
import { REPLACING, type Settings, STRICT, withFlags } from "../core/settings.ts";
import type { EncodingName, Options, Problem, Source, SourceRange } from "../core/types.ts";
import { byteLengthOf, bytesOf, NO_BYTES, range } from "../core/views.ts";
import { Detector } from "../detect/detector.ts";
import { Converter, type Input, lengthOfInput, runWhole } from "../engine/converter.ts";
import { kindOf, offsetUnit } from "../engine/faults.ts";
import { countingTarget, LineCounter } from "../engine/lines.ts";
import { OK, PIECE_UNITS, STRIP_BOM, UNMAPPABLE } from "../generated/abi.ts";
import { MUTF8, UTF16LE, WTF8 } from "../generated/rows.ts";
import { runtime } from "../runtime/current.ts";
import { forSource, settingsFor } from "./options.ts";
import { wholeText } from "./whole.ts";

function roundTripOf(options: Pick<Options, "roundTrip"> | undefined, to: number): Settings {
  if (typeof options !== "object" || options === null) return settingsFor(options, littleEndian(to));
  // A range is passed on to be refused.
  const { roundTrip, srcStart, srcEnd } = options as Options & SourceRange;
  return settingsFor({ roundTrip, srcStart, srcEnd } as Options, littleEndian(to));
}

/**
 * Whether {@link encode} would succeed.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { canEncode } from "zutf";
 *
 * assert.equal(canEncode("¥5", "shift_jis"), true);
 * assert.equal(canEncode("¥5", "shift_jis", { roundTrip: true }), false);
 * ```
 */
export function canEncode(text: string, encoding: EncodingName, options?: Pick<Options, "roundTrip">): boolean {
  requireText(text, "text");
  const to = namedId(encoding, "encoding");
  const settings = roundTripOf(options, to);
  if (hasBom(to)) return to === WTF8 || to === MUTF8 || text.isWellFormed();
  if (text.length <= PIECE_UNITS) return runWhole(STRING, to, settings, text) >= 0;
  return new Converter(STRING, to, settings).run(text, 0, text.length, true) === OK;
}

/** The options of {@link findProblems}. */
export interface ProblemOptions extends Pick<Options, "roundTrip"> {
  /** The encoding of bytes, or `"auto"`. The default is UTF-8, or UTF-16 for a `Uint16Array`. */
  from?: EncodingName | "auto";
  /** Also find the characters that this encoding lacks. */
  to?: EncodingName;
}

/** Private copies, since the caller's code runs between two problems. The last is empty. */
function* piecesOf(input: Input): Generator<Uint8Array> {
  for (let start = 0; start < lengthOfInput(input); start += PIECE_UNITS) {
    const end = Math.min(lengthOfInput(input), start + PIECE_UNITS);
    if (typeof input === "string") runtime.strings.read(input.slice(start, end), 0);
    yield typeof input === "string"
      ? runtime.workspace.piece.slice(0, 2 * (end - start))
      : range(input, start, end).slice();
  }
  yield NO_BYTES;
}

function* problemsOf(converter: Converter, input: Input, startsWithBom: boolean): Generator<Problem> {
  const lines = new LineCounter(startsWithBom);
  for (const piece of piecesOf(input))
    for (let start = 0; ; ) {
      converter.run(piece, start, piece.length, piece.length === 0);
      const { consumed, fault } = converter;
      lines.feed(converter.from, STRICT, piece, start, start + consumed);
      start += consumed;
      if (!fault) break;
      const { offset, length, code, codePoint } = fault;
      const byteOffset = offset * offsetUnit(fault);
      lines.reach(fault);
      const column = lines.columnAt(byteOffset);
      const problem: Problem = { kind: kindOf(fault), offset, length, line: lines.line, column };
      lines.passFault(converter, byteOffset);
      yield code === UNMAPPABLE ? { ...problem, character: String.fromCodePoint(codePoint) } : problem;
    }
}

function* problemsOfBytes(
  source: number,
  to: number | undefined,
  settings: Settings,
  bytes: Uint8Array,
): Generator<Problem> {
  let from = source;
  if (source === AUTO) {
    const detector = Object.assign(new Detector(STRICT), { isLenient: true });
    if (detector.feed(bytes, true).refusal)
      return yield { kind: "undetected", offset: 0, length: 0, line: 1, column: 1 };
    from = detector.encoding;
  }
  const head = range(bytes, 0, Math.min(8, byteLengthOf(bytes)));
  const goesByBom = source !== littleEndian(from);
  const startsWithBom = hasBom(from) && wholeText(from, REPLACING, head).startsWith("\ufeff");
  const target = to ?? countingTarget(from);
  yield* problemsOf(new Converter(from, target, withFlags(settings, goesByBom ? STRIP_BOM : 0)), bytes, startsWithBom);
}

/**
 * Lists all the bad text in a string or in bytes, one problem at a time and without throwing. With `to`, that includes
 * the characters that it lacks. The first problem is where a strict conversion would stop.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { findProblems } from "zutf";
 *
 * assert.deepEqual(
 *   [...findProblems("ok\n5 €", { to: "latin1" })],
 *   [{ kind: "unmappable", offset: 5, length: 1, line: 2, column: 3, character: "€" }],
 * );
 * ```
 */
export function findProblems(input: string | Source, options?: ProblemOptions): IterableIterator<Problem> {
  const { from, to } = options ?? {};
  const target = to === undefined ? undefined : namedId(to, "options.to");
  const settings = roundTripOf(options, target ?? UTF16LE);
  if (typeof input !== "string")
    return problemsOfBytes(
      from === undefined ? defaultEncodingOf(input) : sourceId(from, "options.from"),
      target,
      forSource(settings, input),
      bytesOf(input, "input"),
    );
  if (from !== undefined) throw wrongValue("options.from", "undefined for a string", from);
  return problemsOf(new Converter(STRING, target ?? UTF16LE, settings), input, input.startsWith("\ufeff"));
}
