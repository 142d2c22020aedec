/** Conversion that resolves each fault as its settings say. */

import { hasBom } from "../core/encodings.ts";
import { settingsOf } from "../core/settings.ts";
import { range } from "../core/views.ts";
import type { Converter, Input } from "../engine/converter.ts";
import { MOST_ANSWER_UNITS, type OutputBuffer } from "../engine/output_buffer.ts";
import { COUNTS_CHANGES, REPLACE } from "../generated/abi.ts";
import { UTF32LE } from "../generated/rows.ts";
import { Composer } from "./composer.ts";
import { resolveFault } from "./substitution.ts";

/** Counting the faults takes a fraction of the time and none of the memory of writing a replacement for each. */
function requireFewReplacements(converter: Converter, input: Input, end: number, isLast: boolean): void {
  const { flags, fallback, substitution } = converter.settings;
  const length = substitution?.replacement?.length ?? 0;
  if (!(flags & REPLACE) || length < 2 || end * length <= MOST_ANSWER_UNITS) return;
  // Substitutes may see to every character that the target lacks.
  const to = substitution?.substitutes.length ? UTF32LE : converter.to;
  const counter = converter.copy(to, settingsOf(flags | COUNTS_CHANGES, fallback));
  counter.run(input, 0, end, isLast);
  if ((counter.changes - converter.changes) * length > MOST_ANSWER_UNITS)
    throw new RangeError(`replacements may total ${MOST_ANSWER_UNITS} units in one call`);
}

export function rewrite(output: OutputBuffer, converter: Converter, given: Input, end: number, isLast: boolean): void {
  requireFewReplacements(converter, given, end, isLast);
  const substitutes = converter.settings.substitution?.substitutes ?? [];
  // A caller's function could change or detach the source.
  const isExposed = typeof given !== "string" && substitutes.some((each) => typeof each === "function");
  const input = isExposed ? range(given, 0, end).slice() : given;
  // A target with a BOM has all of Unicode.
  if (substitutes.includes("translit") && !hasBom(converter.to)) {
    const composer = (converter.composer ?? new Composer(converter)) as Composer;
    converter.composer = isLast ? undefined : composer;
    converter.fault = undefined;
    if (typeof input === "string") composer.pushText(output, input, isLast);
    else composer.push(output, input, end, isLast);
  } else {
    output.convert(converter, input, 0, end, isLast, (fault, write) => resolveFault(fault, () => fault.offset, write));
    if (converter.fault) output.close(converter);
  }
}
