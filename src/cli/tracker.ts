/** Converts into one reused buffer, and says where bad text is. */

import { isEbcdic, isSingleByte } from "../core/encodings.ts";
import { STRICT, settingsOf } from "../core/settings.ts";
import { countLines } from "../engine/calls.ts";
import { Converter, type Input as Text } from "../engine/converter.ts";
import type { Fault } from "../engine/faults.ts";
import { LineCounter, lineEndsOf } from "../engine/lines.ts";
import { COUNTS_CHANGES, MIXED_TEXT, OUTPUT_FULL, ROUND_TRIP, SKIP, STRIP_BOM } from "../generated/abi.ts";
import { UTF16LE } from "../generated/rows.ts";
import { runtime } from "../runtime/current.ts";
import { CHUNK_BYTES, type Input } from "./input.ts";

/** Bad text. Lines and columns start at 1; columns count code points, and not a BOM. */
export interface Problem {
  message: string;
  kind: string;
  offset: number;
  line: number;
  column: number;
  /** From `check --all`, as `findProblems` has them. */
  length?: number;
  character?: string;
}

const outputBuffer = new Uint8Array(4 * CHUNK_BYTES);

/** In place. */
function turnNlToLineFeed(encoding: number, bytes: Uint8Array): void {
  const [lineFeed, nextLine] = lineEndsOf(encoding);
  if (nextLine === undefined) return;
  for (let at = bytes.indexOf(nextLine); at >= 0; at = bytes.indexOf(nextLine, at)) bytes[at] = lineFeed;
}

/** How many characters of the converter's next chunk would read back from `to` as others. */
function countLookAlikes(converter: Converter, to: number, src: Uint8Array, end: number, isLast: boolean): number {
  const { flags, fallback } = converter.settings;
  function countLost(roundTrip: number): number {
    const trial = converter.copy(
      to,
      settingsOf((flags & MIXED_TEXT || SKIP) | (flags & STRIP_BOM) | COUNTS_CHANGES | roundTrip, fallback),
    );
    for (let start = 0; ; trial.passFault("", false)) {
      trial.run(src, start, end, isLast);
      if (!trial.fault) return trial.changes - converter.changes;
      start += trial.consumed;
    }
  }
  const lost = countLost(ROUND_TRIP);
  return lost && lost - countLost(0);
}

const isExactByTarget: Record<number, boolean> = {};

/** Most code pages have no look-alike, which is quicker to find out once than to count in a long text. */
function isExactPage(to: number): boolean {
  if (!isSingleByte(to)) return false;
  const all = (): Uint8Array => new Uint8Array(Uint16Array.from({ length: 2 ** 16 }, (_, unit) => unit).buffer);
  isExactByTarget[to] ??= countLookAlikes(new Converter(UTF16LE, to, STRICT), to, all(), 2 ** 17, true) === 0;
  return isExactByTarget[to];
}

export interface TrackerOptions {
  /** Without it, the text is only checked. */
  write?: (bytes: Uint8Array, from: number, sourceHasBom: boolean) => void;
  /** With it, each fault is passed once it has been told. */
  onFault?: (fault: Fault) => void;
  endsLinesAtNl?: boolean;
  /** The target in which to count look-alikes. */
  lookAlikesIn?: number;
}

export class Tracker extends LineCounter {
  lookAlikes = 0;
  readonly #options: TrackerOptions;
  readonly #sourceHasBom: boolean;

  constructor(options: TrackerOptions, bomLength: number) {
    super(bomLength > 0);
    this.#options = options;
    this.#sourceHasBom = bomLength > 0;
  }

  readonly sink = (converter: Converter, text: Text, end: number, isLast: boolean): void => {
    const src = text as Uint8Array;
    const { write, onFault, endsLinesAtNl, lookAlikesIn } = this.#options;
    const emit = (bytes: Uint8Array): void => write?.(bytes, converter.from, this.#sourceHasBom);
    if (endsLinesAtNl && isEbcdic(converter.from)) turnNlToLineFeed(converter.from, src.subarray(0, end));
    if (lookAlikesIn !== undefined && !(end >= CHUNK_BYTES && isExactPage(lookAlikesIn)))
      this.lookAlikes += countLookAlikes(converter, lookAlikesIn, src, end, isLast);
    for (let start = 0; ; ) {
      const code = converter.run(src, start, end, isLast, write && outputBuffer, 0, write && outputBuffer.length);
      const { consumed, produced, fault } = converter;
      this.feed(converter.from, converter.settings, src, start, start + consumed);
      if (produced > 0) emit(outputBuffer.subarray(0, produced));
      start += consumed;
      if (code === OUTPUT_FULL) continue;
      if (fault) this.reach(fault);
      if (fault && !onFault && write) emit(runtime.workspace.scratch.slice(0, converter.close()));
      if (!fault || !onFault) return;
      onFault(fault);
      this.passFault(converter, fault.offset);
    }
  };

  /** Goes back to the start of a line before the input's last chunk. */
  rewind(encoding: number, input: Input, lineStart: number): void {
    const { bytes, offset } = input.withHistory();
    this.startLine(-countLines(encoding, 0x0a, bytes, lineStart - offset, input.offset - offset).count);
  }

  problem(kind: string, offset: number, explain: (place: string) => string): Problem {
    const [line, column] = [this.line, this.columnAt(offset)];
    return { message: explain(`byte offset ${offset}, line ${line}, column ${column}`), kind, offset, line, column };
  }
}
