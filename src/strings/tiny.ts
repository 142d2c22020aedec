/** UTF-8 for strings so short that any call would cost more than this loop. */

/**
 * Returns the bytes written. It gives -1 at a surrogate or if room may be short, having written only what any way
 * would.
 */
export function encodeTiny(text: string, dst: Uint8Array): number {
  if (dst[text.length - 1] === undefined) return -1;
  let length = 0;
  for (; length < text.length; length++) {
    const unit = text.charCodeAt(length);
    if (unit >= 0x80) break;
    dst[length] = unit;
  }
  if (length === text.length) return length;
  return dst[3 * text.length - 1] === undefined ? -1 : encodeRest(text, dst, length);
}

function encodeRest(text: string, dst: Uint8Array, start: number): number {
  let length = start;
  for (let index = start; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit < 0x80) {
      dst[length++] = unit;
      continue;
    }
    if (unit < 0x800) {
      dst[length++] = 0xc0 | (unit >> 6);
    } else {
      if (unit >> 11 === 0xd800 >> 11) return -1;
      dst[length++] = 0xe0 | (unit >> 12);
      dst[length++] = 0x80 | ((unit >> 6) & 0x3f);
    }
    dst[length++] = 0x80 | (unit & 0x3f);
  }
  return length;
}
