/** Inputs on which some runtime's encoder, or its FFI, is wrong. None may show through zutf. */

import assert from "node:assert/strict";
import * as zutf from "zutf";
import * as web from "zutf/web";
import { concat, hex, inFolder, put, run, SELF, test } from "../support/helpers.ts";
import { oracle, unitsOf } from "../support/oracle.ts";

const REPLACE = { errors: "replace" } as const;

test("encodeInto is exact in every room, on the texts that trip the built-in encoders", () => {
  const texts = ["🦊", "aé".repeat(20), "Ѐ".repeat(33), "ж\ud800", "é", "中🦊\udc00k"];
  // ASCII around a text sends it to the built-in encoder.
  for (const text of texts.flatMap((text) => [text, `${"k".repeat(90)}${text}`, `k${text}${"k".repeat(90)}`])) {
    for (let room = 0; room <= 3 * text.length + 1; room++) {
      const { result, output } = oracle(unitsOf(text), "utf-16le", "utf-8", REPLACE, room);
      const expected = concat(output, new Uint8Array(room - output.length).fill(0xa5));
      const [ours, standard] = [new Uint8Array(room).fill(0xa5), new Uint8Array(room).fill(0xa5)];
      assert.deepEqual(zutf.encodeInto(text, ours, "utf-8", REPLACE), { ...result, consumed: result.consumed / 2 });
      assert.deepEqual(new web.TextEncoder().encodeInto(text, standard), {
        read: result.consumed / 2,
        written: result.produced,
      });
      assert.deepEqual([ours, standard], [expected, expected]);
    }
  }
});

test("the C1 controls of a one-byte string are not taken for windows-1252", () => {
  const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const text = String.fromCharCode(...bytes);
  assert.deepEqual(zutf.encode(text, "latin1"), bytes);
  assert.deepEqual(new Uint16Array(zutf.encode(text, "utf-16le").buffer), Uint16Array.from(bytes));
  assert.deepEqual([zutf.encodedLength(text), zutf.decode(zutf.encode(text))], [384, text]);
});

test("a final lone surrogate is replaced, not dropped", () => {
  assert.deepEqual(zutf.encode("ж\ud800", "utf-8", REPLACE), hex("d0 b6 ef bf bd"));
  assert.deepEqual(new web.TextEncoder().encode(`${"k".repeat(99)}\ud800`).subarray(99), hex("ef bf bd"));
});

// A process of its own, so that the JIT sees these calls in this order.
const WARM_THEN_LARGE = `
import assert from "node:assert/strict";
import { decode, encode, transcodeInto, utf8ToUtf16Into } from "zutf";
const [short, long] = ["ж", "ж".repeat(1_500_000)];
const [shortUnits, longUnits, bytes] = [encode(short, "utf-16le"), encode(long, "utf-16le"), encode(short)];
const dst = new Uint16Array(1_500_000);
for (const calls of [40, 1000, 100_000]) {
  for (let call = 0; call < calls; call++) {
    assert.equal(decode(shortUnits, "utf-16le"), short);
    assert.equal(utf8ToUtf16Into(bytes, dst).produced, 1);
    assert.equal(transcodeInto(shortUnits, dst, "utf-16le", "utf-8").produced, 2);
  }
  assert.ok(decode(longUnits, "utf-16le") === long);
  assert.equal(transcodeInto(longUnits, dst, "utf-16le", "utf-8").produced, 3_000_000);
  assert.equal(encode(long, "utf-32le").length, 6_000_000);
}
console.log("right");`;

test("large offsets arrive intact once the JIT has seen small ones", () =>
  inFolder((folder) => {
    const { stdout, stderr } = run([...SELF, put(folder, "main.mjs", WARM_THEN_LARGE)]);
    assert.equal(stdout, "right\n", stderr);
  }));
