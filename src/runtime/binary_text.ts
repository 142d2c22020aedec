/**
 * Bytes as text that a script can hold. Base64 would hide their repeats from gzip, and so add a third to a download.
 *
 * The text starts with the 256 byte values in hexadecimal, the commonest first. Then each byte is its rank as one
 * digit, or else as two, of which the first is one of the last two digits.
 */

/** The digits are the characters from `(` to `~`, less the backslash. */
const DIGITS = 86;
const SHORT_RANKS = DIGITS - 2;
const FIRST_DIGIT = 0x28;
const BACKSLASH = 0x5c;
const HEADER = 512;

export function bytesOfText(text: string): Uint8Array<ArrayBuffer> {
  const ranked = Uint8Array.from({ length: 256 }, (_, rank) => Number.parseInt(text.slice(2 * rank, 2 * rank + 2), 16));
  const bytes = new Uint8Array(text.length);
  let [length, base] = [0, 0];
  for (let index = HEADER; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    const digit = unit - FIRST_DIGIT - Number(unit > BACKSLASH);
    if (base === 0 && digit >= SHORT_RANKS) base = SHORT_RANKS + (digit - SHORT_RANKS) * DIGITS;
    else {
      bytes[length++] = ranked[base + digit];
      base = 0;
    }
  }
  return bytes.subarray(0, length);
}
