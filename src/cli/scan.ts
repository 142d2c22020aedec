/** Takes one input through a conversion, keeping track of where it is for an error's sake. */

import { convert, type Mode, measure, modeOf, type Outcome, outcomeOf, setSource, sourceOf } from "../convert/calls.ts";
import { Conversion, type Sink, type Step } from "../convert/converter.ts";
import { describeDoubt, examine, type Finding, findChange, isDoubtful } from "../convert/detector.ts";
import { describeFault, type Fault } from "../convert/faults.ts";
import type { Converted } from "../convert/to_bytes.ts";
import { ASSUME_VALID, CHANGE_REACH_AHEAD, MIXED, NEED_MORE, UNMAPPABLE, UTF32LE } from "../core/abi.ts";
import { AUTO, isSingleByte } from "../core/encodings.ts";
import { fallbackOf } from "../core/options.ts";
import { runtime } from "../runtime/current.ts";
import { Doubts } from "./doubts.ts";
import { CHUNK_BYTES, type Input } from "./input.ts";
import type { Progress } from "./progress.ts";

/** Bad text. Lines and columns start at 1; columns count code points, and not a BOM. */
export interface Problem {
  message: string;
  kind: string;
  offset: number;
  line: number;
  column: number;
}

export interface Job {
  input: Input;
  from: number;
  to: number;
  flags: number;
  progress: Progress;
  /** Without it, the text is only checked. */
  write?: (bytes: Uint8Array) => void;
  /** A BOM is then answer enough. */
  onlyDetects?: boolean;
  /** The output will take the input's place, so all of the input is judged. */
  isAtStake?: boolean;
}

export interface Verdict {
  /** Undefined if detection failed. */
  encoding?: number;
  bomLength: number;
  problem?: Problem;
  /** Why `from`, or the fallback, is probably wrong. */
  warning?: string;
}

/** Detection and a fallback hold back up to 64 KiB, and a byte can become four. */
const outputBuffer = new Uint8Array(4 * (CHUNK_BYTES + 2 ** 16) + 8);

const NAME_IT =
  "Name the encoding with -f: try CP1252 or ISO-8859-1 for Western legacy text, UTF-16LE, or UTF-8 with --replace; or give --fallback CP1252";

/** `produced` counts line feeds, and `consumed` is where the last line starts. */
function countLines(encoding: number, src: Uint8Array, start: number, end: number): Outcome {
  setSource(start, end);
  return outcomeOf(runtime.native.zutf_js_count_lines(runtime.workspace.pointer, modeOf(encoding, encoding, 0), src));
}

/** Converts into one reused buffer, and counts lines and columns. */
class Tracker implements Sink<Uint8Array> {
  line = 1;
  column: number;
  readonly #writes: boolean;

  constructor(writes: boolean, bomLength: number) {
    this.#writes = writes;
    this.column = bomLength > 0 ? 0 : 1;
  }

  convert(mode: Mode, src: Uint8Array, end: number): Converted<Uint8Array> {
    const outcome = this.#writes
      ? convert(mode, src, 0, end, outputBuffer, 0, outputBuffer.length)
      : measure(mode, src, 0, end);
    this.pass(sourceOf(mode), src, outcome.consumed);
    return { ...outcome, output: outputBuffer.subarray(0, this.#writes ? outcome.produced : 0) };
  }

  empty(): Uint8Array {
    return outputBuffer.subarray(0, 0);
  }

  pass(encoding: number, src: Uint8Array, end: number): void {
    const mode = modeOf(encoding, UTF32LE, ASSUME_VALID);
    const { produced: lineFeeds, consumed: lastStart } = countLines(encoding, src, 0, end);
    const added = isSingleByte(encoding) ? end - lastStart : measure(mode, src, lastStart, end).produced / 4;
    this.line += lineFeeds;
    this.column = (lineFeeds > 0 ? 1 : this.column) + added;
  }

  /** Goes back to the start of a line before the input's last chunk. */
  rewind(encoding: number, input: Input, lineStart: number): void {
    const { bytes, offset } = input.withHistory();
    this.line -= countLines(encoding, bytes, lineStart - offset, input.offset - offset).produced;
    this.column = 1;
  }

  problem(kind: string, offset: number, explain: (place: string) => string): Problem {
    const [line, column] = [this.line, Math.max(this.column, 1)];
    return { message: explain(`byte offset ${offset}, line ${line}, column ${column}`), kind, offset, line, column };
  }
}

function explainFault({ isUndetected }: Step<Uint8Array>, fault: Fault, place: string, doubts: Doubts): string {
  const doubt = doubts.about();
  if (isUndetected && doubts.notText) return doubts.notText;
  const problem = describeFault(fault, place);
  if (isUndetected)
    return `cannot detect the encoding: there is no byte order mark, and there is ${problem}. ${NAME_IT}`;
  if (doubt) return `${problem}; ${doubt}`;
  return fault.code === UNMAPPABLE && problem.includes("U+FEFF")
    ? `${problem}; --bom strip drops a byte order mark`
    : problem;
}

function doubtProblem(tracker: Tracker, doubt: Finding): Problem {
  const cure = doubt.verdict === MIXED ? "Split it there, and convert each part" : "Name the encoding with -f";
  return tracker.problem(
    "undetected",
    doubt.length,
    (place) => `cannot detect the encoding: ${describeDoubt(doubt, place)}. ${cure}`,
  );
}

/** Reads until the start of the text settles its encoding, so that the search for a change knows what to expect. */
async function readHead(input: Input): Promise<[Uint8Array, Finding]> {
  for (let head = await input.next(4); ; ) {
    const finding = examine(head, head.length, input.hasEnded);
    if (finding.verdict !== NEED_MORE) return [head, finding];
    head = await input.extend(finding.length);
  }
}

/** Where the input's last chunk shows a change from `encoding`, as an offset in the whole input. */
function changeIn(input: Input, encoding: number): Finding | undefined {
  const { bytes, offset } = input.withHistory();
  const change = findChange(encoding, bytes, Math.max(0, input.offset - offset - CHANGE_REACH_AHEAD), input.hasEnded);
  return change && { ...change, length: offset + change.length };
}

export async function scan({
  input,
  from,
  to,
  flags,
  progress,
  write,
  onlyDetects,
  isAtStake = false,
}: Job): Promise<Verdict> {
  const [head, finding] = from === AUTO ? await readHead(input) : [await input.next(4), undefined];
  const doubts = new Doubts(from, head, from === AUTO && fallbackOf(flags) !== undefined, isAtStake);
  const { bomLength } = doubts;
  if (isAtStake && doubts.kind) return { bomLength, warning: doubts.notText };
  if (onlyDetects && bomLength > 0) return { encoding: finding?.encoding, bomLength };
  const tracker = new Tracker(write !== undefined, bomLength);
  if (finding && isDoubtful(finding)) {
    tracker.pass(finding.encoding, head, finding.length);
    const problem = doubtProblem(tracker, finding);
    return { bomLength, problem: { ...problem, message: doubts.notText ?? problem.message } };
  }

  const conversion = new Conversion(from, to, flags, tracker);
  function take(step: Step<Uint8Array>): Verdict | undefined {
    if (step.output.length > 0) write?.(step.output);
    const { error, fault } = step;
    if (!error || !fault) return undefined;
    const problem = tracker.problem(error.kind, error.offset, (place) => explainFault(step, fault, place, doubts));
    return { encoding: step.isUndetected ? undefined : conversion.encoding, bomLength, problem };
  }

  for (let chunk = head; ; chunk = await input.next()) {
    doubts.see(chunk);
    const change = finding && changeIn(input, finding.encoding);
    const failure = take(
      conversion.push(change ? chunk.subarray(0, Math.max(0, change.length - input.offset)) : chunk),
    );
    if (failure) return failure;
    if (change && change.length < input.offset) tracker.rewind(finding.encoding, input, change.length);
    if (change) return { bomLength, problem: doubtProblem(tracker, change) };
    if (input.hasEnded)
      return (
        take(conversion.finish()) ?? {
          encoding: conversion.encoding,
          bomLength,
          warning: doubts.about(conversion.encoding),
        }
      );
    progress.update(input, input.offset + chunk.length);
  }
}
