/**
 * Reads an Apache Arrow Utf8 or LargeUtf8 column with one call for each of its chunks.
 *
 *   bun examples/arrow_column.ts
 */

import { type Data, type LargeUtf8, Utf8, type Vector, vectorFromArray } from "apache-arrow";
import { decodeMany } from "zutf";

/** Slicing a column leaves its bitmap whole, and the slice may start inside a byte. */
function validityOf({ nullCount, nullBitmap, offset, length }: Data): Uint8Array | undefined {
  if (nullCount === 0) return undefined;
  const [first, shift] = [Math.floor(offset / 8), offset % 8];
  const bytes = nullBitmap.subarray(first, first + Math.ceil(length / 8));
  return shift === 0
    ? bytes
    : bytes.map((byte, index) => (byte >> shift) | (nullBitmap[first + index + 1] << (8 - shift)));
}

export function stringsOf(column: Vector<Utf8 | LargeUtf8>): (string | null)[] {
  const chunks = column.data.map((chunk) => {
    // Its offsets are sliced with it, and still point into the whole buffer of values. Large ones are bigints.
    const offsets = chunk.valueOffsets.subarray(0, chunk.length + 1);
    return decodeMany(chunk.values, offsets, "utf-8", { validity: validityOf(chunk) });
  });
  return chunks.length === 1 ? chunks[0] : chunks.flat();
}

if (process.argv[1]?.endsWith("arrow_column.ts")) {
  const cities = vectorFromArray(["Oslo", "Köln", null, "東京", "", "Αθήνα"], new Utf8());
  console.log(JSON.stringify(stringsOf(cities.slice(1, 5))));
}
