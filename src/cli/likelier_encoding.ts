/** Whether a sample reads far better as something other than its stated encoding. */

import { encodingName, isSingleByte } from "../core/encodings.ts";
import { readingOf } from "../detect/evidence.ts";
import { bitsOfText } from "../detect/text_model.ts";
import { BIG5, EUC_JP, EUC_KR, GBK, SHIFT_JIS } from "../generated/rows.ts";

export const SAMPLE_BYTES = 4096;
const MULTI_BYTE = [SHIFT_JIS, EUC_JP, GBK, BIG5, EUC_KR];
/** No language costs this many bits for each character. */
const BEYOND_ANY_TEXT = 13;

/** A sample may end inside a character. */
function sampleIn(encoding: number, bytes: Uint8Array): string {
  return readingOf(encoding, bytes.subarray(0, SAMPLE_BYTES)).replace(/\ufffd$/, "");
}

/** What costs `own` bits in its stated encoding must save a good part of them, and more than short text can by luck. */
function isFarBetter(other: number, own: number): boolean {
  return 1.45 * other + 40 < own;
}

/** The ASCII between the words is the same in every reading, and would only water the difference down. */
function bitsOfWords(text: string): number {
  return bitsOfText(text.replace(/(?<![^\0-\x7f])[\0-\x7f]+(?![^\0-\x7f])/g, ""));
}

/** Between two encodings that have both been named for these bytes, a smaller lead counts. */
export function readsBetterIn(rival: number, encoding: number, bytes: Uint8Array): boolean {
  return 1.15 * bitsOfWords(sampleIn(rival, bytes)) + 8 < bitsOfWords(sampleIn(encoding, bytes));
}

/** What text in a single-byte `encoding` is far more likely to be. `bytes` start a character in any of them. */
export function likelierEncoding(encoding: number, bytes: Uint8Array): string | undefined {
  if (!isSingleByte(encoding)) return undefined;
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const own = sampleIn(encoding, sample);
  if (readingOf(encoding, Uint8Array.of(0x41)) !== "A") {
    const ascii = String.fromCharCode(...sample);
    if (/^[\t\n\r -~]*$/.test(ascii) && bitsOfText(ascii) + 8 < bitsOfText(own)) return "ascii";
  }
  if (sample.every((byte) => byte < 0x80)) return undefined;
  const [best] = MULTI_BYTE.map((other) => ({ other, text: sampleIn(other, sample) }))
    .filter(({ text }) => !text.includes("\ufffd"))
    .map(({ other, text }) => ({ other, bits: bitsOfWords(text) }))
    .sort((first, second) => first.bits - second.bits);
  return best && isFarBetter(best.bits, bitsOfWords(own))
    ? `a multi-byte encoding, such as ${encodingName(best.other)}`
    : undefined;
}

/** For UTF-16 and UTF-32, in which data has hardly any control codes to give it away. */
export function isNoise(encoding: number, bytes: Uint8Array): boolean {
  const text = sampleIn(encoding, bytes).replaceAll("\0", "");
  const rarities = text.match(/[\u3400-\u4dbf\p{Cn}\p{Co}\ufffd]/gu)?.length ?? 0;
  return 10 * rarities > text.length + 20 && bitsOfText(text) > BEYOND_ANY_TEXT * text.length;
}
