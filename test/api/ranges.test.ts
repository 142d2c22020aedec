/** `srcStart`, `srcEnd`, `dstStart` and `dstEnd`. The route test holds their results to the reference. */

import assert from "node:assert/strict";
import * as zutf from "zutf";
import { CANNOT_RESIZE, detach, hex, test } from "../support/helpers.ts";

const { decode, encode, encodeInto, transcodeInto } = zutf;

test("fields are read from and written into one packet", () => {
  const packet = new Uint8Array(12).fill(0xff);
  assert.deepEqual(encodeInto("Жé", packet, "utf-16le", { dstStart: 1, dstEnd: 6 }), {
    status: "ok",
    consumed: 2,
    produced: 4,
  });
  assert.deepEqual(
    transcodeInto(packet, packet, "utf-16le", "utf-8", { srcStart: 1, srcEnd: 5, dstStart: 8, dstEnd: 11 }),
    { status: "output-full", consumed: 2, produced: 2 },
  );
  assert.deepEqual(packet, hex("ff 16 04 e9 00 ff ff ff d0 96 ff ff"));
  assert.equal(decode(packet, "utf-16le", { srcStart: 1, srcEnd: 5 }), "Жé");
  assert.throws(() => decode(packet, "utf-8", { srcStart: 8 }), { offset: 2 });
  assert.throws(() => transcodeInto(packet, packet, "latin1", "latin1", { srcEnd: 5, dstStart: 4 }), /overlap/);
});

test("places count an array's own elements, or a string's units", () => {
  const units = Uint16Array.of(0x61, 0x62, 0x63, 0);
  assert.equal(decode(units, undefined, { srcStart: 1, srcEnd: 3 }), "bc");
  assert.equal(decode(units.buffer, "utf-16le", { srcStart: 2, srcEnd: 4 }), "b");
  assert.equal(decode(Uint32Array.of(0x61, 0x1f98a), "utf-32le", { srcStart: 1 }), "🦊");
  assert.equal(encodeInto("xyz", units, undefined, { srcStart: 2, dstStart: 3 }).produced, 1);
  assert.equal(zutf.utf8ToUtf16Into(encode("aé"), units, { srcStart: 1, dstEnd: 1 }).consumed, 2);
  const bytes = new Uint8Array(4);
  assert.equal(zutf.utf16ToUtf8Into(units, bytes, { srcStart: 2, dstStart: 2 }).consumed, 2);
  assert.deepEqual([units, bytes], [Uint16Array.of(0xe9, 0x62, 0x63, 0x7a), hex("00 00 63 7a")]);
});

test("a wrong place is refused by its name, and nothing is written", () => {
  const [src, dst] = [encode("abcd"), new Uint8Array(4)];
  const calls = {
    src: [(options) => decode(src, "utf-8", options), (options) => encodeInto("abcd", dst, "utf-8", options)],
    dst: [(options) => encodeInto("a", dst, "utf-16le", options)],
  };
  for (const side of ["src", "dst"])
    for (const call of [...calls[side], (options) => transcodeInto(src, dst, "utf-8", "utf-8", options)]) {
      for (const name of [`${side}Start`, `${side}End`]) {
        for (const place of [-1, 0.5, 5, Number.NaN, 2 ** 32])
          assert.throws(() => call({ [name]: place }), { name: "RangeError", message: new RegExp(name) });
        for (const place of ["1", null, 1n]) assert.throws(() => call({ [name]: place }), TypeError);
      }
      assert.throws(() => call({ [`${side}Start`]: 2, [`${side}End`]: 1 }), /End must be a whole number from 2 to 4/);
    }
  assert.deepEqual(dst, new Uint8Array(4));
});

test("a function that takes no range says so", () => {
  for (const call of [
    () => decode(hex("61"), "utf-8", { dstStart: 0 }),
    () => zutf.transcode(hex("61"), "utf-8", "utf-8", { srcEnd: 1 }),
    () => new zutf.Decoder("utf-8", { srcStart: 1 }),
  ])
    assert.throws(call, /cannot be used here/);
});

test("a getter that detaches the array cannot make a place reach past it", () => {
  for (const call of [
    (array, options) => decode(array, "utf-16le", options),
    (array, options) => encodeInto("abcd", array, "utf-16le", options),
    (array, options) => transcodeInto(array, new Uint8Array(8), "latin1", "latin1", options),
  ])
    for (const fatalRead of [1, 2]) {
      const array = new Uint8Array(8);
      let reads = 0;
      const get = () => (++reads === fatalRead && detach(array.buffer)) || 8;
      const name = call.toString().includes("encodeInto") ? "dstEnd" : "srcEnd";
      assert.throws(() => call(array, Object.defineProperty({}, name, { get, enumerable: true })), RangeError);
    }
});

test("functions that only look for problems refuse a range", () => {
  assert.throws(() => zutf.findProblems(hex("61 ff"), { srcEnd: 1 }), RangeError);
  assert.throws(() => zutf.canEncode("aЖ", "latin1", { srcEnd: 1 }), RangeError);
});

test("a place of minus zero is zero", () => {
  assert.equal(transcodeInto(hex("61"), new Uint8Array(1), "latin1", "latin1", { srcEnd: -0 }).consumed, 0);
});

test(
  "a proxy among an array's prototypes cannot shrink it once its length is taken",
  () => {
    const size = 2 ** 20;
    const calls = [
      (array) => transcodeInto(new Uint8Array(size), array, "latin1", "utf-8"),
      (array) => transcodeInto(array, new Uint8Array(size), "utf-16le", "utf-8"),
      (array) => encodeInto("k".repeat(999), array, "utf-16le", { dstStart: 8 }),
      (array) => decode(array, "utf-16le", { srcStart: 8, srcEnd: 808 }),
      (array) => zutf.decodeMany(array, [0, 808]),
      (array) => zutf.mapOffsets(array, [808], "utf-16", "utf-8"),
    ];
    for (const Type of [Uint8Array, Uint16Array])
      for (const call of calls)
        for (let turn = 1; turn <= 8; turn++) {
          const buffer = new ArrayBuffer(size, { maxByteLength: size });
          let asked = 0;
          const getPrototypeOf = () => {
            if (++asked === turn) buffer.resize(0);
            return Type.prototype;
          };
          try {
            call(Object.setPrototypeOf(new Type(buffer), new Proxy({}, { getPrototypeOf })));
          } catch (error) {
            assert.ok(error instanceof RangeError && asked >= turn, `${call}: ${error}`);
          }
        }
  },
  CANNOT_RESIZE,
);
