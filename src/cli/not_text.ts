/** Knows a file that is not text, by its signature or by its control codes. */

// biome-ignore-all lint/suspicious/noControlCharactersInRegex: they are what it looks for.

import { bitsOfText } from "../detect/text_model.ts";

const SIGNATURE_BYTES = 264;

/** Only of formats that can have too few kinds of control code to be known by those. */
const SIGNATURES: [RegExp, string][] = [
  [/^\x1f[\x8b\x9d]/, "compressed (gzip)"],
  [/^(BZh[1-9](1AY&SY|\x17rE8P\x90)|\xfd7zXZ\0|\(\xb5\/\xfd|\x04"M\x18)/, "compressed"],
  [/^PK(\x03\x04|\x05\x06|\x07\x08)/, "a compressed ZIP archive, such as an .xlsx or .docx file"],
  [/^.{257}ustar(\0| {2}\0)/s, "a tar archive"],
  [/^\x89PNG\r\n\x1a\n/, "a PNG image"],
  [/^%PDF-\d\.\d/, "a PDF document"],
];

export function kindBySignature(head: Uint8Array): string | undefined {
  const start = String.fromCharCode(...head.subarray(0, SIGNATURE_BYTES));
  return SIGNATURES.find(([pattern]) => pattern.test(start))?.[1];
}

/** Not in a file that a walk finds: all but tab, the line ends, form feed and escape; and Ctrl-Z if more follows. */
export const ANY_CONTROL = /[\0-\x08\v\x0e-\x19\x1c-\x1f\x7f-\x9f]|\x1a./s;
/** Fewer random bytes than this may lack a control character by chance. */
export const SHORT_BYTES = 128;

/** For all of a short file that a walk finds. Language takes fewer bits than its bytes have, and random bytes take more. */
export function mayBeRandom(text: string, byteLength: number): boolean {
  return byteLength < SHORT_BYTES && !/[\n\r]\x1a?$/.test(text) && bitsOfText(text) > 8 * byteLength;
}

/** Bell to carriage return, the shifts, end of file, escape and the four separators all occur in real text. */
const UNUSUAL_CONTROLS = /[\0-\x06\x10-\x19]/g;
const BLOCK_UNITS = 4096;

/**
 * For a file that the user named. Text that has such codes uses one or two, as separators; data has many different
 * ones. It goes a block at a time, so that data after any amount of text still shows.
 */
export function hasControlsOfData(text: string): boolean {
  for (let start = 0; start < text.length; start += BLOCK_UNITS) {
    const block = text.slice(start, start + BLOCK_UNITS);
    const found = block.match(UNUSUAL_CONTROLS) ?? [];
    const kinds = new Set(found).size;
    if (kinds >= 8 || (kinds >= 4 && 50 * found.length > block.length)) return true;
  }
  return false;
}

/** Padding at the end is no sign of data. */
export function isMostlyNuls(text: string): boolean {
  let end = text.length;
  while (text[end - 1] === "\0") end--;
  const nuls = end - text.slice(0, end).replaceAll("\0", "").length;
  return nuls >= 16 && 3 * nuls > end;
}
