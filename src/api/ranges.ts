/** The options `srcStart`, `srcEnd`, `dstStart` and `dstEnd`. Read them before taking any length. */

import { wrongType, wrongValue } from "../core/messages.ts";
import { arrayType, byteLengthOf, isBytes, lengthOf } from "../core/views.ts";

function wrongPlace(place: unknown, name: string, least: number, most: number): Error {
  const wrong = typeof place === "number" ? wrongValue : wrongType;
  return wrong(`options.${name}`, `a whole number from ${least} to ${most}`, place);
}

/** A start or an end in bytes, for an array of `length` bytes whose elements have `size`. */
function placeOf(place: number, name: string, least: number, length: number, size: number): number {
  if (Number.isInteger(place) && place * size >= least && place * size <= length) return Math.abs(place * size);
  throw wrongPlace(place, name, least / size, length / size);
}

export function startOf(place: number | undefined, name: string, length: number, size: number): number {
  return place === undefined ? 0 : placeOf(place, name, 0, length, size);
}

export function endOf(place: number | undefined, name: string, start: number, length: number, size: number): number {
  return place === undefined ? length : placeOf(place, name, start, length, size);
}

/** In bytes; 1 for a `DataView` or a whole buffer. */
export function elementSizeOf(array: unknown): number {
  if (isBytes(array) || arrayType(array) === undefined) return 1;
  return byteLengthOf(array as ArrayBufferView) / lengthOf(array as ArrayBufferView) || 1;
}
