/**
 * `"translit"` first composes a letter with the marks after it. So it needs the text itself: bytes are decoded, the
 * string is composed, and that is encoded. The last letter of each piece waits for the next, which may start with a mark.
 */

import { isUnresolved, STRING } from "../core/encodings.ts";
import { type Settings, settingsOf, withFlags } from "../core/settings.ts";
import { NO_BYTES, range } from "../core/views.ts";
import { Converter } from "../engine/converter.ts";
import { type Fault, offsetUnit } from "../engine/faults.ts";
import { joined } from "../engine/memory.ts";
import type { OutputBuffer } from "../engine/output_buffer.ts";
import {
  CHECKS_ORDER,
  COUNTS_CHANGES,
  COUNTS_UNITS,
  MIXED_TEXT,
  OK,
  OUTPUT_FULL,
  ROUND_TRIP,
  STREAM,
} from "../generated/abi.ts";
import { UTF16LE } from "../generated/rows.ts";
import { runtime } from "../runtime/current.ts";
import { COMBINING_MARK, holds, resolveFault } from "./substitution.ts";

const { strings } = runtime;
const { scratch } = runtime.workspace;

/** No letter has more marks, by Unicode's rule for streams. */
const MOST_MARKS = 30;
const MOST_CLUSTER_UNITS = 2 * (MOST_MARKS + 1);
const COMPOSED_UNITS = 2 ** 14;
const MOST_REMEMBERED = 4096;

let patterns: Record<"last" | "marked", RegExp> | undefined;

function clusters(): NonNullable<typeof patterns> {
  const letter = `(?!${COMBINING_MARK})\\p{L}`;
  patterns ??= {
    last: new RegExp(`(?<=(${letter}${COMBINING_MARK}{0,${MOST_MARKS}}))`, "uy"),
    // Most characters fail the first test, which is far quicker than that of a category.
    marked: new RegExp(`(?=[^\\0-\\u02ff])(?<=(${letter}))${COMBINING_MARK}{1,${MOST_MARKS}}`, "gu"),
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

/** The flags that concern reading the source, or the place of a fault in it. */
const READING_FLAGS = MIXED_TEXT | STREAM | COUNTS_UNITS | ROUND_TRIP;

/** Converts in the place of a converter, to which it reports faults and changes. */
export class Composer {
  readonly #converter: Converter;
  #reader: Converter;
  #writer: Converter;
  readonly #composed = new Map<string, string>();
  #heldText = "";
  #heldBytes: Uint8Array = NO_BYTES;
  /** Of the held text, in the whole string. */
  #offset = 0;
  #unitsWritten = 0;

  constructor(converter: Converter) {
    this.#converter = converter;
    this.#reader = converter.copy(UTF16LE, this.#strictSettings());
    this.#writer = new Converter(STRING, converter.to, withFlags(converter.settings, 0, MIXED_TEXT | CHECKS_ORDER));
  }

  pushText(output: OutputBuffer, chunk: string, isLast: boolean): void {
    for (let start = 0; start === 0 || (start < chunk.length && !this.#converter.fault); start += COMPOSED_UNITS) {
      const all = this.#heldText + chunk.slice(start, start + COMPOSED_UNITS);
      const isEnd = isLast && start + COMPOSED_UNITS >= chunk.length;
      const [text, offset] = [isEnd ? all : all.slice(0, settledLength(all)), this.#offset];
      [this.#heldText, this.#offset] = [all.slice(text.length), offset + text.length];
      const stop = this.#write(output, text, isEnd, (index) => offset + index);
      if (stop < 0) continue;
      const probe = new Converter(STRING, this.#converter.to, this.#strictSettings());
      probe.run(all, stop, all.length, true);
      const fault = probe.fault ?? { ...(this.#writer.fault as Fault), offset: 0 };
      this.#fail(output, { ...fault, offset: offset + stop + fault.offset });
    }
  }

  push(output: OutputBuffer, chunk: Uint8Array, end: number, isLast: boolean): void {
    const converter = this.#converter;
    const src = this.#heldBytes.length > 0 ? joined([this.#heldBytes, range(chunk, 0, end)]) : range(chunk, 0, end);
    const read = (from: Converter, at: number, units: number): number =>
      from.run(src, at, src.length, isLast, scratch, 0, 2 * units);
    // The detector may have chosen since the last chunk.
    this.#reader.setSource(converter.from, this.#strictSettings());
    let start = 0;
    for (let status: number | undefined; status !== OK && !converter.fault; start += this.#reader.consumed) {
      const locator = this.#reader.copy();
      status = read(this.#reader, start, COMPOSED_UNITS);
      let text = strings.make(scratch, 0, this.#reader.produced / 2, true);
      const settled = status === OUTPUT_FULL || (status === OK && !isLast) ? settledLength(text) : text.length;
      if (settled < text.length) {
        this.#reader = locator.copy();
        read(this.#reader, start, settled);
        text = text.slice(0, this.#reader.produced / 2);
      }
      // Reading into just so much room finds a character's place in the source.
      let [located, place] = [0, start];
      function offsetOf(index: number): number {
        read(locator, place, index - located);
        [located, place] = [located + locator.produced / 2, place + locator.consumed];
        return locator.offset / offsetUnit(locator);
      }
      const stop = this.#write(output, text, status === OK && isLast, offsetOf);
      if (stop >= 0) {
        const offset = offsetOf(stop);
        const probe = locator.copy(converter.to);
        probe.run(src, place, src.length, isLast);
        this.#fail(output, probe.fault ?? { ...(this.#writer.fault as Fault), offset });
      } else if (this.#reader.fault) this.#resolveIllFormed(output, this.#reader.fault);
    }
    if (isUnresolved(converter.from)) converter.from = this.#reader.from;
    this.#heldBytes = converter.fault ? NO_BYTES : src.slice(start);
  }

  #strictSettings(): Settings {
    return settingsOf(this.#converter.settings.flags & READING_FLAGS, this.#converter.settings.fallback);
  }

  #fail(output: OutputBuffer, fault: Fault): void {
    this.#converter.fault = fault;
    output.close(this.#writer);
  }

  #resolveIllFormed(output: OutputBuffer, found: Fault): void {
    const fault = { ...found, to: this.#converter.to, settings: this.#converter.settings };
    const write = (text: string): boolean => {
      output.admit(text);
      return (
        this.#holds(text) && this.#write(output, text, false, () => 0) < 0 && this.#reader.passFault("", false) >= 0
      );
    };
    resolveFault(fault, () => fault.offset, write);
    if (this.#reader.fault) this.#fail(output, fault);
    else this.#converter.changes++;
  }

  #holds(text: string): boolean {
    return holds(this.#converter.to, this.#converter.settings.flags, text);
  }

  /** A letter with its marks is composed if the target lacks one of those. */
  #compose(cluster: string, marks: string): string {
    let composed = this.#composed.get(cluster);
    if (composed === undefined) {
      composed = this.#holds(marks) || this.#holds(cluster) ? cluster : cluster.normalize();
      if (this.#composed.size < MOST_REMEMBERED) this.#composed.set(cluster, composed);
    }
    // Otherwise its substitute counts.
    const isCounted = this.#converter.settings.flags & COUNTS_CHANGES && composed !== cluster;
    if (isCounted && this.#holds(composed)) this.#converter.changes++;
    return composed;
  }

  /** Most text has no fault but those whose substitutes the library remembers, and so no mark that needs composing. */
  #writeAsItIs(output: OutputBuffer, text: string, isLast: boolean): boolean {
    const trial = this.#writer.copy();
    if (trial.run(text, 0, text.length, isLast, scratch, 0, scratch.length) !== OK) return false;
    this.#writer = trial;
    output.add(trial.produced);
    this.#countWritten(text);
    return true;
  }

  #countWritten(text: string): void {
    this.#unitsWritten += text.length;
    this.#converter.changes += this.#writer.changes;
    this.#writer.changes = 0;
  }

  /** Returns the index of a fault that stands, or -1. `offsetOf` is asked in ascending order. */
  #write(output: OutputBuffer, settled: string, isLast: boolean, offsetOf: (index: number) => number): number {
    // This half is known to be lone. The writer would wait for its partner, but not for that of a low one.
    const text = !isLast && endsInHighSurrogate(settled) ? `${settled.slice(0, -1)}\udc00` : settled;
    if (this.#writeAsItIs(output, text, isLast)) return -1;
    const edits: { start: number; end: number; shrinkage: number }[] = [];
    let composed = "";
    for (const { 0: marks, 1: letter, index } of text.matchAll(clusters().marked)) {
      const [cluster, start] = [letter + marks, index - letter.length];
      const result = this.#compose(cluster, marks);
      if (result === cluster) continue;
      composed += text.slice(edits.at(-1)?.end ?? 0, start) + result;
      edits.push({ start, end: start + cluster.length, shrinkage: cluster.length - result.length });
    }
    composed += text.slice(edits.at(-1)?.end ?? 0);
    let [next, shift] = [0, -this.#unitsWritten];
    /** All of a composed letter lies where its cluster started. */
    function indexOf({ offset }: Fault): number {
      for (; next < edits.length && offset + shift + edits[next].shrinkage >= edits[next].end; next++)
        shift += edits[next].shrinkage;
      return Math.min(offset + shift, edits[next]?.start ?? text.length);
    }
    output.convert(this.#writer, composed, 0, composed.length, isLast, (fault, write) =>
      resolveFault(fault, () => offsetOf(indexOf(fault)), write),
    );
    this.#countWritten(composed);
    return this.#writer.fault ? indexOf(this.#writer.fault) : -1;
  }
}
