/** The sinks for settings that have remedies. */

import type { Bytes } from "../core/types.ts";
import { Composer } from "./composing.ts";
import type { Converter } from "./converter.ts";
import { type Remedy, textToBytesPassing, toBytesPassing } from "./passing.ts";
import { remedy } from "./remedies.ts";

const bySettings: Remedy = (fault, write) => remedy(fault, () => fault.offset, write);

function composerOf(converter: Converter): Composer | undefined {
  if (converter.settings.remedies?.composes) converter.composer ??= new Composer(converter);
  return converter.composer as Composer | undefined;
}

export function rewrite(converter: Converter, src: Uint8Array, end: number, isLast: boolean): Bytes {
  return (
    composerOf(converter)?.push(converter, src, end, isLast) ?? toBytesPassing(bySettings)(converter, src, end, isLast)
  );
}

export function rewriteText(converter: Converter, text: string, end: number, isLast: boolean): Bytes {
  return (
    composerOf(converter)?.pushText(converter, text, isLast) ??
    textToBytesPassing(bySettings)(converter, text, end, isLast)
  );
}
