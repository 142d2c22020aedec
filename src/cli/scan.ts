/** Takes one input through the converter, and says what is wrong with it or doubtful about it. */

import { wholeText } from "../api/whole.ts";
import { AUTO, isSingleByte } from "../core/encodings.ts";
import { type Settings, SKIPPING, STRICT } from "../core/settings.ts";
import { describeRefusal, type Refusal, refusalKind } from "../detect/refusals.ts";
import { examine, type Finding, findChange } from "../engine/calls.ts";
import { describeFault, type Fault, kindOf } from "../engine/faults.ts";
import { CHANGE_REACH_AHEAD, FOUND, MIXED_TEXT, NEED_MORE, NOT_UNICODE, UNMAPPABLE } from "../generated/abi.ts";
import { type ChunkResult, Conversion } from "../streams/conversion.ts";
import { declaredIn } from "./declarations.ts";
import { Guess } from "./guess.ts";
import { CHUNK_BYTES, type Input } from "./input.ts";
import { isInMarkupHead } from "./labels.ts";
import { MismatchCheck } from "./mismatch.ts";
import type { Progress } from "./progress.ts";
import { type Problem, Tracker, type TrackerOptions } from "./tracker.ts";

export interface Job extends Omit<TrackerOptions, "onFault"> {
  input: Input;
  from: number;
  to: number;
  settings: Settings;
  guesses: boolean;
  progress: Progress;
  /** With it, the text goes on past each fault. */
  onProblem?: (problem: Problem) => void;
  /** A BOM is then answer enough. */
  onlyDetects?: boolean;
  /** The output will take the input's place, so all of the input is judged. */
  protectsInput?: boolean;
  isForced?: boolean;
  /** Bad text is no sign of another encoding. */
  isLenient?: boolean;
}

export interface Verdict {
  /** Undefined if detection failed. */
  encoding?: number;
  bomLength: number;
  problem?: Problem;
  /** It has the bytes before it that were not converted. */
  refusal?: ChunkResult<void>["refusal"];
  /** What the input is, if its signature or a refusal shows it not to be text. */
  notText?: string;
  /** Why `from`, or the fallback, is probably wrong or only a guess. */
  warning?: string;
  /** Of a guess, from 0 to 1. */
  confidence?: number;
  /** The encoding is the one that the text declares. */
  isDeclared?: boolean;
  /** How many pieces of bad text were replaced or skipped. */
  changes?: number;
  lookAlikes?: number;
}

const REPAIR = "--mixed NAME keeps the UTF-8, and reads the other bytes in a code page";
const ADVICE: Record<Refusal["reason"], string> = {
  ambiguous: "Name the encoding with -f",
  change: "Split it there, and convert each part",
  "late-utf8": REPAIR,
  mixed: REPAIR,
  unguessed: "Name the encoding with -f",
  shifted: "Name the encoding with -f",
  misfit:
    "Name the encoding with -f: try CP1252 or ISO-8859-1 for Western legacy text, UTF-16LE, or UTF-8 with --replace or --mixed CP1252; or give --fallback CP1252 or --fallback guess",
};

function explainRefusal(
  refusal: Refusal,
  place: string,
  mismatch: MismatchCheck,
  { fallback }: Settings,
  guess: string | undefined,
): string {
  const isMixed = ADVICE[refusal.reason] === REPAIR;
  const warning = isMixed && typeof fallback === "number" && mismatch.about(fallback, true);
  const more = warning ? `; --force goes on, with the warning: ${warning}` : guess ? `; ${guess}` : "";
  return mismatch.notText ?? `${describeRefusal(refusal, place)}. ${ADVICE[refusal.reason]}${more}`;
}

/** Reads as much as settles the encoding, so that the search for a change knows what to expect. */
async function readHead(input: Input): Promise<[Uint8Array, Finding]> {
  for (let head = await input.next(4); ; ) {
    const finding = examine(head, input.hasEnded);
    const awaitsMarkup = head.length < CHUNK_BYTES && !input.hasEnded && isInMarkupHead(head);
    if (finding.verdict !== NEED_MORE && !awaitsMarkup) return [head, finding];
    head = await input.extend(finding.verdict === NEED_MORE ? finding.length : Math.min(2 * head.length, CHUNK_BYTES));
  }
}

/** Where the input's last chunk shows a change from `encoding`, as an offset in the whole input. */
function changeIn(input: Input, encoding: number): Refusal | undefined {
  const { bytes, offset } = input.withHistory();
  const change = findChange(encoding, bytes, Math.max(0, input.offset - offset - CHANGE_REACH_AHEAD), input.hasEnded);
  return change && { reason: "change", encoding: change.encoding, rival: change.rival, at: offset + change.length };
}

export async function scan(job: Job): Promise<Verdict> {
  const { input, from, protectsInput = false } = job;
  const [head, finding] = from === AUTO ? await readHead(input) : [await input.next(4), undefined];
  const declared = from === AUTO && !(job.settings.flags & MIXED_TEXT) ? declaredIn(head, job.settings) : undefined;
  const guess = job.guesses ? await Guess.make() : undefined;
  const settings = { ...job.settings, fallback: declared?.encoding ?? guess?.guesser ?? job.settings.fallback };
  const mismatch = new MismatchCheck(from, head, settings, protectsInput);
  const { bomLength } = mismatch;
  if ((protectsInput || job.isLenient) && mismatch.kind)
    return { bomLength, warning: mismatch.notText, notText: mismatch.notText };
  if (job.onlyDetects && bomLength > 0) return { encoding: finding?.encoding, bomLength };
  // Data has a problem in every other byte.
  const onProblem = job.onProblem && !mismatch.notText ? job.onProblem : undefined;
  const tracker = new Tracker({ ...job, onFault: onProblem && tell }, bomLength);
  const conversion = new Conversion(from, job.to, settings, tracker.sink);
  const { converter, detector } = conversion;
  if (detector)
    Object.assign(detector, { isForced: job.isForced, isLenient: job.isLenient || onProblem !== undefined });

  function tell(fault: Fault): void {
    const problem = tracker.problem(kindOf(fault), fault.offset, (place) => describeFault(fault, place));
    const character = fault.code === UNMAPPABLE ? String.fromCodePoint(fault.codePoint) : undefined;
    onProblem?.({ ...problem, length: fault.length, character });
  }

  function refuse(refusal: Refusal, offset: number): Verdict {
    const explain = (place: string): string => explainRefusal(refusal, place, mismatch, settings, guess?.note);
    const problem = tracker.problem(refusalKind(refusal), offset, explain);
    return { bomLength, problem, notText: mismatch.notText };
  }

  function take({ error, fault, refusal }: ChunkResult<void>): Verdict | undefined {
    if (refusal) tracker.feed(refusal.encoding, STRICT, refusal.unread, 0, refusal.unread.length);
    if (error && refusal) return { ...refuse(refusal, error.offset), refusal };
    if (!error || !fault) return undefined;
    const doubt = guess?.note ?? mismatch.about();
    const problem = tracker.problem(
      error.kind,
      error.offset,
      (at) => describeFault(fault, at) + (doubt ? `; ${doubt}` : ""),
    );
    return { encoding: converter.from, bomLength, problem };
  }

  // A file is often two exports joined, so unlike the API, the command looks for a change all through it.
  const expected = finding?.verdict === FOUND || finding?.verdict === NOT_UNICODE ? finding.encoding : undefined;
  for (let chunk = head; ; chunk = await input.next()) {
    mismatch.see(chunk, input.hasEnded);
    if (
      declared &&
      isSingleByte(declared.encoding) &&
      /[\x80-\x9f]/.test(wholeText(declared.encoding, SKIPPING, chunk))
    )
      declared.contradiction ??= "some of its bytes are control codes in that";
    const change = expected === undefined ? undefined : changeIn(input, expected);
    const text = change ? chunk.subarray(0, Math.max(0, change.at - input.offset)) : chunk;
    const failure = take(conversion.push(text, input.hasEnded && !change));
    if (failure) return failure;
    if (change && change.at < input.offset) tracker.rewind(converter.from, input, change.at);
    if (change) return refuse(change, change.at);
    if (input.hasEnded) break;
    job.progress.update(input, input.offset + chunk.length);
  }
  const [encoding, sign] = [converter.from, mismatch.about(converter.from)];
  const isDeclared = encoding === declared?.encoding;
  const doubt = isDeclared && declared.contradiction ? `${declared.claim}, but ${declared.contradiction}` : sign;
  const warning = isDeclared ? doubt && `${doubt}; name its encoding with -f` : (sign ?? guess?.note);
  const confidence = guess?.answer?.confidence;
  return {
    encoding,
    bomLength,
    warning,
    confidence,
    isDeclared,
    changes: converter.changes,
    lookAlikes: tracker.lookAlikes,
  };
}
