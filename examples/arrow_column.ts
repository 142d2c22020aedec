/**
 * Reads an Apache Arrow Utf8 column with one call for each of its chunks.
 *
 *   bun examples/arrow_column.ts
 */

import { Utf8, type Vector, vectorFromArray } from "apache-arrow";
import { decodeMany } from "zutf";

export function stringsOf(column: Vector<Utf8>): (string | null)[] {
  const chunks = column.data.map((chunk) => {
    // Slicing a column slices its offsets, which still point into the whole buffer of values.
    const offsets = chunk.valueOffsets.subarray(0, chunk.length + 1);
    const strings: (string | null)[] = decodeMany(chunk.values, offsets);
    if (chunk.nullCount > 0) for (let row = 0; row < chunk.length; row++) if (!chunk.getValid(row)) strings[row] = null;
    return strings;
  });
  return chunks.length === 1 ? chunks[0] : chunks.flat();
}

if (process.argv[1]?.endsWith("arrow_column.ts")) {
  const cities = vectorFromArray(["Oslo", "Köln", null, "東京", "", "Αθήνα"], new Utf8());
  console.log(JSON.stringify(stringsOf(cities.slice(1, 5))));
}
