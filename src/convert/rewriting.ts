/** Conversion under settings that have remedies. */

import { hasBom } from "../core/encodings.ts";
import { range } from "../core/views.ts";
import { Composer } from "./composing.ts";
import type { Converter } from "./converter.ts";
import type { OutputBuffer, Remedy } from "./passing.ts";
import { remedy } from "./remedies.ts";

const bySettings: Remedy = (fault, write) => remedy(fault, () => fault.offset, write);

/** A caller's function could change or detach the source. */
function asksCaller({ settings }: Converter): boolean | undefined {
  return settings.remedies?.substitutes.some((each) => typeof each === "function");
}

/** A target with a BOM has all of Unicode. */
function composerOf(converter: Converter): Composer | undefined {
  if (converter.settings.remedies?.composes && !hasBom(converter.to)) converter.composer ??= new Composer(converter);
  return converter.composer as Composer | undefined;
}

export function rewrite(
  output: OutputBuffer,
  converter: Converter,
  src: Uint8Array,
  end: number,
  isLast: boolean,
): void {
  const composer = composerOf(converter);
  const input = asksCaller(converter) ? range(src, 0, end).slice() : src;
  if (composer) composer.push(output, converter, input, end, isLast);
  else output.convert(converter, input, end, isLast, bySettings);
  if (converter.fault && !composer) output.close(converter);
}

export function rewriteText(output: OutputBuffer, converter: Converter, text: string, isLast: boolean): void {
  const composer = composerOf(converter);
  if (composer) composer.pushText(output, converter, text, isLast);
  else output.convertText(converter, text, isLast, bySettings);
  if (converter.fault && !composer) output.close(converter);
}
