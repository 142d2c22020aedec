import assert from "node:assert/strict";
import { Table, tableFromIPC, tableToIPC, Utf8, vectorFromArray } from "apache-arrow";
import { stringsOf } from "../../examples/arrow_column.ts";
import { randomSource, randomText, test } from "../support/helpers.ts";

test("the Arrow example reads a real column: from a file, with nulls, sliced and in chunks", () => {
  const random = randomSource(15);
  const values = Array.from({ length: 3000 }, () => (random(5) ? randomText(random, random(40)) : null));
  const column = tableFromIPC(tableToIPC(new Table({ text: vectorFromArray(values, new Utf8()) }))).getChild("text");
  assert.deepEqual(stringsOf(column), values);
  assert.deepEqual(stringsOf(column.slice(13, 2001)), values.slice(13, 2001));
  assert.deepEqual(stringsOf(column.slice(5, 9).concat(column.slice(77))), [
    ...values.slice(5, 9),
    ...values.slice(77),
  ]);
});
