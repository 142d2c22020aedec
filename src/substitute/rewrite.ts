/** Conversion that resolves each fault as its settings say. */

import { hasBom } from "../core/encodings.ts";
import { range } from "../core/views.ts";
import type { Converter, Input } from "../engine/converter.ts";
import type { OutputBuffer } from "../engine/output_buffer.ts";
import { Composer } from "./composer.ts";
import { resolveFault } from "./substitution.ts";

export function rewrite(output: OutputBuffer, converter: Converter, given: Input, end: number, isLast: boolean): void {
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
