/**
 * `"translit"` first composes a letter with the marks after it. So it needs the text itself: bytes are decoded, the
 * string is composed, and that is encoded. The last letter of each piece waits for the next, which may start with a mark.
 */

import { OK, OUTPUT_FULL } from "../core/abi.ts";
import { type Settings, STRICT } from "../core/options.ts";
import { UTF16LE } from "../core/rows.ts";
import { NO_BYTES, range } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { type Outcome, offsetInText } from "./calls.ts";
import { type Converter, textConverter } from "./converter.ts";
import { countsUnits, type Fault } from "./faults.ts";
import { joined } from "./memory.ts";
import type { OutputBuffer } from "./passing.ts";
import { holds, MARK, remedy } from "./remedies.ts";

const { strings } = runtime;
const { scratch, piece } = runtime.workspace;

/** No letter has more marks, by Unicode's rule for streams. */
const MOST_MARKS = 30;
const MOST_CLUSTER_UNITS = 2 * (MOST_MARKS + 1);
const COMPOSED_UNITS = 2 ** 14;
const MOST_REMEMBERED = 4096;

let patterns: Record<"last" | "marked", RegExp> | undefined;

function clusters(): NonNullable<typeof patterns> {
  const letter = `(?!${MARK})\\p{L}`;
  patterns ??= {
    last: new RegExp(`(?<=(${letter}${MARK}{0,${MOST_MARKS}}))`, "uy"),
    marked: new RegExp(`${letter}(${MARK}{1,${MOST_MARKS}})`, "gu"),
  };
  return patterns;
}

const endsInHighSurrogate = (text: string): boolean => text.charCodeAt(text.length - 1) >> 10 === 0xd800 >> 10;

/** How much of a text can be written before what follows is seen. */
function settledLength(text: string): number {
  const end = text.length - Number(endsInHighSurrogate(text));
  const tail = text.slice(Math.max(0, end - MOST_CLUSTER_UNITS - 2), end);
  clusters().last.lastIndex = tail.length;
  return end - (clusters().last.exec(tail)?.[1].length ?? 0);
}

/** What one text carries from chunk to chunk. */
export class Composer {
  readonly #writer: Converter;
  /** For reading the source, and for describing a fault in it. */
  readonly #strict: Settings;
  readonly #composed = new Map<string, string>();
  #heldText = "";
  #heldBytes: Uint8Array = NO_BYTES;
  /** Of the held text, in the whole string. */
  #offset = 0;
  #unitsWritten = 0;
  #changes = 0;

  constructor({ to, settings }: Converter) {
    const { errors, fallback, isRoundTrip, isStream, countsChanges, isInUnits } = settings;
    this.#writer = textConverter(to, errors === "fallback" ? { ...settings, errors: "strict" } : settings);
    this.#strict = {
      ...STRICT,
      fallback,
      isRoundTrip,
      isStream,
      countsChanges,
      isInUnits,
      ...(errors === "fallback" && { errors }),
    };
  }

  takeChanges(): number {
    const count = this.#changes + this.#writer.takeChanges();
    this.#changes = 0;
    return count;
  }

  pushText(output: OutputBuffer, converter: Converter, chunk: string, isLast: boolean): void {
    for (let start = 0; start === 0 || start < chunk.length; start += COMPOSED_UNITS) {
      const all = this.#heldText + chunk.slice(start, start + COMPOSED_UNITS);
      const isEnd = isLast && start + COMPOSED_UNITS >= chunk.length;
      const [text, offset] = [isEnd ? all : all.slice(0, settledLength(all)), this.#offset];
      [this.#heldText, this.#offset] = [all.slice(text.length), offset + text.length];
      const stop = this.#write(output, text, isEnd, (index) => offset + index);
      if (stop < 0) continue;
      const [probe, rest] = [textConverter(converter.to, this.#strict), all.slice(stop, stop + MOST_CLUSTER_UNITS)];
      strings.read(rest, 0);
      probe.run(piece, 0, 2 * rest.length, true);
      const fault = probe.fault ?? { ...(this.#writer.fault as Fault), offset: 0 };
      converter.fault = { ...fault, offset: offset + stop + fault.offset };
      output.close(this.#writer);
      return;
    }
  }

  push(output: OutputBuffer, converter: Converter, chunk: Uint8Array, end: number, isLast: boolean): void {
    const src = this.#heldBytes.length > 0 ? joined([this.#heldBytes, range(chunk, 0, end)]) : range(chunk, 0, end);
    const read = (from: Converter, at: number, units: number): Outcome =>
      from.run(src, at, src.length, isLast, [scratch, 0, 2 * units], true);
    const [reader, locator] = [converter.fork(UTF16LE, this.#strict), converter.fork(UTF16LE, this.#strict)];
    let [start, fault]: [number, Fault | undefined] = [0, undefined];
    for (let isDone = false; !isDone && !fault; ) {
      locator.adopt(reader);
      let { code, consumed, produced } = read(reader, start, COMPOSED_UNITS);
      isDone = code === OK;
      let text = strings.make(scratch, produced / 2, true);
      const settled = code === OUTPUT_FULL || (isDone && !isLast) ? settledLength(text) : text.length;
      if (settled < text.length) {
        reader.adopt(locator);
        ({ consumed, produced } = read(reader, start, settled));
        text = text.slice(0, produced / 2);
      }
      // Reading into just so much room finds a character's place in the source.
      let [located, place] = [0, start];
      function offsetOf(index: number): number {
        const more = read(locator, place, index - located);
        [located, place] = [located + more.produced / 2, place + more.consumed];
        return offsetInText() / (countsUnits(converter) ? 2 : 1);
      }
      const stop = this.#write(output, text, isDone && isLast, offsetOf);
      if (stop >= 0) {
        const offset = offsetOf(stop);
        const probe = locator.fork(converter.to);
        probe.run(src, place, src.length, isLast);
        fault = probe.fault ?? { ...(this.#writer.fault as Fault), offset };
      } else if (reader.fault) fault = this.#remedyIllFormed(output, reader, converter);
      start += consumed;
    }
    converter.adopt(reader);
    converter.fault = fault;
    this.#heldBytes = fault ? NO_BYTES : src.slice(start);
    if (fault) output.close(this.#writer);
  }

  /** Returns the reader's fault if it stands. */
  #remedyIllFormed(output: OutputBuffer, reader: Converter, { to, settings }: Converter): Fault | undefined {
    const fault = { ...(reader.fault as Fault), to, settings };
    const write = (text: string): boolean => {
      output.admit(text);
      return this.#holds(text) && this.#write(output, text, false, () => 0) < 0 && reader.pass("", false) >= 0;
    };
    remedy(fault, () => fault.offset, write);
    return reader.fault && fault;
  }

  #holds(text: string): boolean {
    return holds(this.#writer.to, this.#strict.isRoundTrip, text);
  }

  /** A letter with its marks is composed if the target lacks one of those. */
  #compose(cluster: string, marks: string): string {
    let composed = this.#composed.get(cluster);
    if (composed === undefined) {
      composed = this.#holds(marks) || this.#holds(cluster) ? cluster : cluster.normalize();
      if (this.#composed.size < MOST_REMEMBERED) this.#composed.set(cluster, composed);
    }
    // Otherwise its substitute counts.
    if (this.#strict.countsChanges && composed !== cluster && this.#holds(composed)) this.#changes++;
    return composed;
  }

  /** Most text has no fault but those whose substitutes the library remembers, and so no mark that needs composing. */
  #writeAsItIs(output: OutputBuffer, text: string, isLast: boolean): boolean {
    const trial = this.#writer.fork();
    strings.read(text, 0);
    const { code, produced } = trial.run(piece, 0, 2 * text.length, isLast, [scratch, 0, scratch.length], true);
    if (code !== OK) return false;
    this.#writer.adopt(trial);
    this.#unitsWritten += text.length;
    output.add(produced);
    return true;
  }

  /** Returns the index of a fault that stands, or -1. `offsetOf` is asked in ascending order. */
  #write(output: OutputBuffer, settled: string, isLast: boolean, offsetOf: (index: number) => number): number {
    // This half is known to be lone. The writer would wait for its partner, but not for that of a low one.
    const text = !isLast && endsInHighSurrogate(settled) ? `${settled.slice(0, -1)}\udc00` : settled;
    if (this.#writeAsItIs(output, text, isLast)) return -1;
    const edits: { start: number; end: number; shrinkage: number }[] = [];
    const composed = text.replace(clusters().marked, (cluster: string, marks: string, start: number) => {
      const result = this.#compose(cluster, marks);
      if (result !== cluster)
        edits.push({ start, end: start + cluster.length, shrinkage: cluster.length - result.length });
      return result;
    });
    let [next, shift] = [0, -this.#unitsWritten];
    /** All of a composed letter lies where its cluster started. */
    function indexOf({ offset }: Fault): number {
      for (; next < edits.length && offset + shift + edits[next].shrinkage >= edits[next].end; next++)
        shift += edits[next].shrinkage;
      return Math.min(offset + shift, edits[next]?.start ?? text.length);
    }
    this.#unitsWritten += composed.length;
    output.convertText(this.#writer, composed, isLast, (fault, write) =>
      remedy(fault, () => offsetOf(indexOf(fault)), write),
    );
    return this.#writer.fault ? indexOf(this.#writer.fault) : -1;
  }
}
