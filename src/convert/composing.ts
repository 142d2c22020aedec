/**
 * `"translit"` first composes a letter with the marks after it. So it needs the text itself: bytes are decoded on the
 * way, and each chunk's last letter waits for the next chunk.
 */

import { UNMAPPABLE } from "../core/abi.ts";
import { UTF16LE } from "../core/rows.ts";
import type { Bytes } from "../core/types.ts";
import { NO_BYTES, range } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { offsetInText } from "./calls.ts";
import { type Converter, textConverter } from "./converter.ts";
import type { Fault } from "./faults.ts";
import { borrow, giveBack, joined } from "./memory.ts";
import { Passage, withUnits } from "./passing.ts";
import { holds, MARK, remedy } from "./remedies.ts";

/** No letter has more marks, by Unicode's rule for streams. */
const MOST_MARKS = 30;
const REACH = 2 * (MOST_MARKS + 1);

let patterns: Record<"before" | "from", RegExp> | undefined;

function clusters(): NonNullable<typeof patterns> {
  const cluster = `(?!${MARK})\\p{L}(${MARK}{0,${MOST_MARKS}})`;
  patterns ??= { before: new RegExp(`(?<=(${cluster}))`, "uy"), from: new RegExp(cluster, "uy") };
  return patterns;
}

/** Where the letter starts whose marks, if any, reach `end`; or else `end`. */
function clusterStart(text: string, end: number): number {
  clusters().before.lastIndex = end;
  return end - (clusters().before.exec(text)?.[1].length ?? 0);
}

/** The letter at `start` with its marks, if the target lacks one of those and composing would change them. */
function clusterAt(text: string, start: number, { to, settings }: Converter): string | undefined {
  clusters().from.lastIndex = start;
  const [cluster, marks] = clusters().from.exec(text) ?? [];
  return marks && cluster?.normalize() !== cluster && !holds(to, settings.isRoundTrip, marks) ? cluster : undefined;
}

/** How much of a text can be written before the next chunk is seen. */
function settledLength(text: string): number {
  const end = text.length - Number(/[\ud800-\udbff]/.test(text.slice(-1)));
  const start = Math.max(0, end - REACH - 2);
  return start + clusterStart(text.slice(start, end), end - start);
}

/** What one text carries from chunk to chunk. */
export class Composer {
  readonly #writer: Converter;
  #heldText = "";
  #heldBytes: Uint8Array = NO_BYTES;
  /** Of the held text, in the whole string. */
  #offset = 0;
  #changes = 0;

  constructor({ to, settings }: Converter) {
    const errors = settings.errors === "fallback" ? "strict" : settings.errors;
    this.#writer = textConverter(to, { ...settings, errors });
  }

  takeChanges(): number {
    const count = this.#changes + this.#writer.takeChanges();
    this.#changes = 0;
    return count;
  }

  pushText(converter: Converter, chunk: string, isLast: boolean): Bytes {
    const all = this.#heldText + chunk;
    const text = isLast ? all : all.slice(0, settledLength(all));
    const [passage, offset] = [new Passage(text.length), this.#offset];
    const stop = this.#write(passage, text, isLast, (index) => offset + index);
    converter.fault = stop && { ...stop.fault, offset: offset + stop.index };
    [this.#heldText, this.#offset] = [all.slice(text.length), offset + text.length];
    return passage.finish(this.#writer, stop !== undefined);
  }

  push(converter: Converter, chunk: Uint8Array, end: number, isLast: boolean): Bytes {
    const src = joined([this.#heldBytes, range(chunk, 0, end)]);
    const { settings } = converter;
    const errors = settings.errors === "fallback" ? "fallback" : "strict";
    const plain = { ...settings, errors, remedies: undefined, stripsBom: false, writesBom: "never" } as const;
    const reader = converter.fork(UTF16LE, plain);
    const [passage, units] = [new Passage(src.length), borrow(4 * src.length + 64)];
    let [start, fault]: [number, Fault | undefined] = [0, undefined];
    for (let isDone = false; !isDone && !fault; ) {
      const locator = reader.fork();
      const read = (from: Converter, at: number, room: number): { consumed: number; produced: number } =>
        from.run(src, at, src.length, isLast, [units, 0, room], true);
      let { consumed, produced } = read(reader, start, units.length);
      isDone = !reader.fault;
      let text = runtime.strings.make(units, produced / 2, true);
      if (isDone && !isLast && settledLength(text) < text.length) {
        reader.adopt(locator);
        ({ consumed, produced } = read(reader, start, 2 * settledLength(text)));
        text = text.slice(0, produced / 2);
      }
      // Reading into just so much room finds a character's place in the source.
      let [located, place] = [0, start];
      function offsetOf(index: number): number {
        const more = read(locator, place, 2 * (index - located));
        [located, place] = [located + more.produced / 2, place + more.consumed];
        return offsetInText();
      }
      const stop = this.#write(passage, text, isDone && isLast, offsetOf);
      if (stop) {
        offsetOf(stop.index);
        const probe = locator.fork(converter.to, plain);
        probe.run(src, place, src.length, isLast);
        fault = probe.fault ?? stop.fault;
      } else if (reader.fault) fault = this.#remedyIllFormed(passage, reader, converter);
      start += consumed;
    }
    giveBack(units);
    converter.adopt(reader);
    converter.fault = fault;
    this.#heldBytes = src.slice(start);
    return passage.finish(this.#writer, fault !== undefined);
  }

  /** Returns the reader's fault if it stands. */
  #remedyIllFormed(passage: Passage, reader: Converter, { to, settings }: Converter): Fault | undefined {
    const fault = { ...(reader.fault as Fault), to, settings };
    const write = (text: string): boolean =>
      holds(to, settings.isRoundTrip, text) &&
      !this.#write(passage, text, false, () => 0, false) &&
      reader.pass("", false) >= 0;
    remedy(fault, () => fault.offset, write);
    return reader.fault && fault;
  }

  /** Returns the fault that stands, if any, and its index. `offsetOf` is asked in ascending order. */
  #write(
    passage: Passage,
    text: string,
    isLast: boolean,
    offsetOf: (index: number) => number,
    composes = true,
  ): { fault: Fault; index: number } | undefined {
    const writer = this.#writer;
    return withUnits(text, (units) => {
      // Nothing before `floor` is composed again.
      for (let [start, floor] = [0, 0]; ; ) {
        const [before, length] = [writer.checkpoint(), passage.length];
        const at = passage.run(writer, units, start, 2 * text.length, isLast);
        const [fault, index] = [writer.fault, at / 2];
        if (!fault) return undefined;
        const first = composes && fault.code === UNMAPPABLE ? clusterStart(text, index + fault.length) : -1;
        const cluster = first >= floor && first <= index ? clusterAt(text, first, writer) : undefined;
        if (cluster) {
          writer.rewind(before);
          passage.length = length;
          passage.run(writer, units, start, 2 * first, false);
          const changesBefore = writer.takeChanges();
          if (this.#write(passage, cluster.normalize(), false, () => offsetOf(first), false)) return { fault, index };
          this.#changes += changesBefore + Math.max(1, writer.takeChanges());
          floor = first + cluster.length;
          start = 2 * floor;
          continue;
        }
        remedy(
          fault,
          () => offsetOf(index),
          (answer, isKept) => passage.write(writer, answer, isKept),
        );
        if (writer.fault) return { fault, index };
        [start, floor] = [at, index + fault.length];
      }
    });
  }
}
