/** `decodeMany` with `lengths` and `validity`, and `mapOffsets` with a BOM. */

import assert from "node:assert/strict";
import { LargeUtf8, makeData, makeVector, Utf8, vectorFromArray } from "apache-arrow";
import { decodeMany, encode, mapOffsets } from "zutf";
import { stringsOf } from "../../examples/arrow_column.ts";
import { concat, hex, randomSource, randomText, test, testOnEachBackend } from "../support/helpers.ts";

function bitmapOf(values: unknown[]): Uint8Array {
  const bitmap = new Uint8Array(Math.ceil(values.length / 8));
  for (const [index, value] of values.entries()) if (value !== null) bitmap[index >> 3] |= 1 << (index % 8);
  return bitmap;
}

testOnEachBackend("fields may be null or lie anywhere, and other bytes are never judged", () => {
  const random = randomSource(9);
  for (const [encoding, count] of [
    ["utf-8", 5000],
    ["utf-8", 1],
    ["utf-16be", 300],
    ["gb18030", 300],
    ["utf-8", 0],
  ]) {
    const values = Array.from({ length: count }, () =>
      random(5) ? randomText(random, random(500) ? random(30) : 40_000) : null,
    );
    const fields = values.map((value) => (value === null ? hex("ff".repeat(random(3))) : encode(value, encoding)));
    const validity = bitmapOf(values);
    const startsOf = (gap) =>
      fields.reduce((starts, field) => starts.push(starts.at(-1) + field.length + gap) && starts, [0]);
    assert.deepEqual(decodeMany(concat(...fields), startsOf(0), encoding, { validity }), values);

    const [src, starts] = [concat(...fields.flatMap((field) => [field, hex("c0")])), startsOf(1)];
    const order = values.map(() => random(count));
    const [offsets, lengths, picked] = [starts, fields.map(({ length }) => length), values].map((list) =>
      order.map((index) => list[index]),
    );
    assert.deepEqual(decodeMany(src, offsets, encoding, { lengths, validity: bitmapOf(picked) }), picked);
  }
});

test("bad lengths, bitmaps and fields are named", () => {
  const src = encode("Zoë🦊");
  assert.throws(() => decodeMany(src, [0, 4], "utf-8", { lengths: [4, 3] }), {
    kind: "incomplete",
    index: 1,
    offset: 0,
  });
  assert.throws(() => decodeMany(src, [0, 4], "utf-8", { lengths: [4, 5] }), /options.lengths\[1\] must be at most/);
  assert.throws(() => decodeMany(src, [9], "utf-8", { lengths: [0] }), /offsets\[0\] must be at most/);
  assert.throws(() => decodeMany(src, [0], "utf-8", { lengths: [-1] }), /options.lengths\[0\]/);
  assert.throws(() => decodeMany(src, [0, 4], "utf-8", { lengths: [4] }), /options.lengths.length/);
  assert.throws(() => decodeMany(src, [0, 4], "utf-8", { validity: hex("") }), /options.validity/);
  assert.deepEqual(decodeMany(src, [99, 0], "utf-8", { lengths: [99, 2], validity: hex("02") }), [null, "Zo"]);
});

test("the Arrow example takes junk under a null, and large strings", () => {
  const data = makeData({
    type: new Utf8(),
    length: 3,
    nullCount: 1,
    nullBitmap: hex("05"),
    data: hex("6b ff 6d"),
    valueOffsets: Int32Array.of(0, 1, 2, 3),
  });
  assert.deepEqual(stringsOf(makeVector(data)), ["k", null, "m"]);
  const values = Array.from({ length: 40 }, (_, index) => (index % 3 ? `é${index}` : null));
  for (const start of [0, 5, 8, 19])
    assert.deepEqual(stringsOf(vectorFromArray(values, new LargeUtf8()).slice(start)), values.slice(start));
});

test("with a stripped BOM, positions are those in what decode gives", () => {
  const [src, strip] = [hex("efbbbf 61 62"), { bom: "strip" }];
  assert.deepEqual(mapOffsets(src, [4, 0, 2, 3, 5], "utf-8", "utf-16", strip), Uint32Array.of(1, 0, 0, 0, 2));
  assert.deepEqual(mapOffsets(src, [0, 1], "utf-16", "utf-8", strip), Uint32Array.of(3, 4));
  assert.deepEqual(mapOffsets("\ufeffé!", [2], "utf-16", "utf-8", strip), Uint32Array.of(2));
  assert.deepEqual(mapOffsets(src, [4], "utf-8", "utf-16"), Uint32Array.of(2));
});
