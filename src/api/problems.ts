/** What a conversion would stumble over, found without making it. */

import { Converter, textConverter } from "../convert/converter.ts";
import { Detector } from "../convert/detector.ts";
import { countsUnits, kindOf } from "../convert/faults.ts";
import { countingTarget, LineCounter } from "../convert/lines.ts";
import { allocate } from "../convert/memory.ts";
import { holds } from "../convert/remedies.ts";
import { PIECE_UNITS, UNMAPPABLE } from "../core/abi.ts";
import { AUTO, defaultEncodingOf, hasBom, lacksBom, littleEndian, namedId, sourceId } from "../core/encodings.ts";
import { wrongType, wrongValue } from "../core/messages.ts";
import { forSource, type Settings, STRICT, settingsWithoutBom } from "../core/options.ts";
import { MUTF8, UTF16LE, WTF8 } from "../core/rows.ts";
import type { EncodingName, Options, Problem, Source } from "../core/types.ts";
import { byteLengthOf, bytesOf, range } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { decodeWhole } from "../strings/decoding.ts";
import { writeText } from "../strings/encoding.ts";
import { requireText } from "./chunks.ts";

function roundTripOf(options: Pick<Options, "roundTrip"> | undefined): Settings {
  if (options === undefined) return STRICT;
  if (typeof options !== "object" || options === null) throw wrongType("options", "an object", options);
  return settingsWithoutBom({ roundTrip: options.roundTrip });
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
  const [to, settings] = [namedId(encoding, "encoding"), roundTripOf(options)];
  if (hasBom(to)) return to === WTF8 || to === MUTF8 || text.isWellFormed();
  const rest = lacksBom(to) && text.startsWith("\ufeff") ? text.slice(1) : text;
  if (rest.length <= PIECE_UNITS) return holds(to, settings.isRoundTrip, rest);
  const converter = textConverter(to, settings);
  writeText(converter, rest, true);
  return converter.fault === undefined;
}

/** The options of {@link findProblems}. */
export interface ProblemOptions extends Pick<Options, "roundTrip"> {
  /** The encoding of bytes, or `"auto"`. The default is UTF-8, or UTF-16 for a `Uint16Array`. */
  from?: EncodingName | "auto";
  /** Also find the characters that this encoding lacks. */
  to?: EncodingName;
}

/** Private copies, since the caller's code runs between two problems. The last is empty. */
function* piecesOf(input: string | Uint8Array): Generator<Uint8Array> {
  const lengthOf = (): number => (typeof input === "string" ? input.length : byteLengthOf(input));
  for (let start = 0; start < lengthOf(); start += PIECE_UNITS) {
    const end = Math.min(lengthOf(), start + PIECE_UNITS);
    if (typeof input === "string") runtime.strings.read(input.slice(start, end), 0);
    yield typeof input === "string"
      ? runtime.workspace.piece.slice(0, 2 * (end - start))
      : range(input, start, end).slice();
  }
  yield allocate(0);
}

function* problemsOf(converter: Converter, input: string | Uint8Array, startsWithBom: boolean): Generator<Problem> {
  const lines = new LineCounter(startsWithBom);
  for (const piece of piecesOf(input))
    for (let start = 0; ; ) {
      const { consumed } = converter.run(piece, start, piece.length, piece.length === 0, undefined, true);
      lines.pass(converter.from, STRICT, piece, start, start + consumed);
      start += consumed;
      const { fault } = converter;
      if (!fault) break;
      const { offset, length, code, codePoint } = fault;
      const byteOffset = countsUnits(fault) ? 2 * offset : offset;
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
  const isOpen = source !== littleEndian(from);
  const startsWithBom = hasBom(from) && decodeWhole(from, { ...STRICT, errors: "replace" }, head).startsWith("\ufeff");
  const target = to ?? countingTarget(from);
  const stripsBom = isOpen || (to !== undefined && lacksBom(to));
  yield* problemsOf(new Converter(from, target, { ...settings, stripsBom }), bytes, startsWithBom);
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
  const settings = roundTripOf(options);
  const { from, to } = options ?? {};
  const target = to === undefined ? undefined : namedId(to, "options.to");
  if (typeof input !== "string")
    return problemsOfBytes(
      from === undefined ? defaultEncodingOf(input) : sourceId(from, "options.from"),
      target,
      forSource(settings, input),
      bytesOf(input, "input"),
    );
  if (from !== undefined) throw wrongValue("options.from", "undefined for a string", from);
  const stripsBom = target !== undefined && lacksBom(target);
  return problemsOf(textConverter(target ?? UTF16LE, { ...settings, stripsBom }), input, input.startsWith("\ufeff"));
}
