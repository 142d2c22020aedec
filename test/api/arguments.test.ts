/** Wrong and unusual arguments. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { runInNewContext } from "node:vm";
import * as zutf from "zutf";
import { CANNOT_RESIZE, detach, hex, test } from "../support/helpers.ts";

const [bytes, units] = [hex("6b"), new Uint16Array(4)];

test("a wrong type or value names its argument", () => {
  const cases = [
    [() => zutf.utf8ToUtf16Into("k", units), TypeError, "src"],
    [() => zutf.utf8ToUtf16Into(Object.create(Uint8Array.prototype), units), TypeError, "src"],
    [() => zutf.utf8ToUtf16Into(bytes, bytes), TypeError, "dst"],
    [() => zutf.utf8ToUtf16Into(new Int8Array(1), units), TypeError, "src"],
    [() => zutf.utf16ToUtf8Into(bytes, bytes), TypeError, "src"],
    [() => zutf.utf16ToUtf8Into(units, null), TypeError, "dst"],
    [() => zutf.utf8ToUtf16(bytes.buffer), TypeError, "src"],
    [() => zutf.utf16ToUtf8([1]), TypeError, "src"],
    [() => zutf.transcodeInto(bytes, new ArrayBuffer(4), "utf-8", "utf-8"), TypeError, "dst"],
    [() => zutf.transcodeInto(bytes, units, "auto", "utf-8"), RangeError, "from"],
    [() => zutf.transcodeInto(bytes, units, "utf-16", "utf-8"), RangeError, "from"],
    [() => zutf.transcode(bytes, "utf-8", "shift_jas"), RangeError, "to"],
    [() => zutf.transcode(bytes, "utf-8", 0), TypeError, "to"],
    [() => zutf.transcode(new Proxy(bytes, {}), "utf-8", "utf-8"), TypeError, "src"],
    [() => zutf.transcode(bytes, "utf-8", "utf-8", "replace"), TypeError, "options"],
    [() => zutf.transcode(bytes, "utf-8", "utf-8", { errors: "ignore" }), RangeError, "options.errors"],
    [() => zutf.transcode(bytes, "utf-8", "utf-8", { bom: true }), TypeError, "options.bom"],
    [() => zutf.transcode(bytes, "utf-8", "latin1", { bom: "add" }), RangeError, "options.bom"],
    [() => zutf.transcode(bytes, "utf-8", "utf-8", { stream: 1 }), TypeError, "options.stream"],
    [() => zutf.validate(bytes), TypeError, "encoding"],
    [() => zutf.decode(Symbol("k")), TypeError, "src"],
    [() => zutf.encode(bytes), TypeError, "text"],
    [() => zutf.encodeInto("k", []), TypeError, "dst"],
    [() => zutf.maxTranscodedLength(-1, "utf-8", "utf-8"), RangeError, "byteLength"],
    [() => zutf.maxTranscodedLength(1n, "utf-8", "utf-8"), TypeError, "byteLength"],
    [() => new zutf.Transcoder("utf-8", "auto"), RangeError, "to"],
    [() => new zutf.Transcoder("utf-8", "utf-8").push("k"), TypeError, "chunk"],
  ] as const;
  for (const [call, type, name] of cases)
    assert.throws(call, (error) => error.constructor === type && error.message.startsWith(`${name} `), `${call}`);
});

test("encoding names take any letter case, with or without the hyphen", () => {
  for (const name of ["UTF-16BE", "utf16be", "Utf16Be"]) assert.deepEqual(zutf.encode("k", name), hex("00 6b"));
  for (const name of ["Windows1252", "WINDOWS-1252"]) assert.equal(zutf.decode(hex("80"), name), "€");
  for (const name of ["LATIN1", "Latin-1"]) assert.equal(zutf.decode(hex("80"), name), "\x80");
});

test("overlap is refused, and neighbours are not", () => {
  for (const size of [16, 20_000]) {
    const buffer = new ArrayBuffer(3 * size);
    const src = new Uint8Array(buffer, 0, size);
    assert.throws(() => zutf.utf8ToUtf16Into(src, new Uint16Array(buffer, size - 2)), {
      name: "TypeError",
      message: /src and dst/,
    });
    assert.throws(() => zutf.utf16ToUtf8Into(new Uint16Array(buffer, size - 2, 4), src), {
      name: "TypeError",
      message: /src and dst/,
    });
    assert.throws(() => zutf.transcodeInto(buffer, src, "utf-8", "utf-8"), {
      name: "TypeError",
      message: /src and dst/,
    });
    assert.equal(zutf.utf8ToUtf16Into(src, new Uint16Array(buffer, size)).status, "ok");
  }
});

test(
  "any view or buffer is read as its bytes",
  () => {
    const shared = new SharedArrayBuffer(4);
    const resizable = new ArrayBuffer(8, { maxByteLength: 8 });
    const tracking = new Uint8Array(resizable);
    const padded = hex("ffffffff 6bc3b16d ffffffff").buffer;
    for (const buffer of [shared, resizable]) new Uint8Array(buffer).set(hex("6bc3b16d"));
    resizable.resize(4);
    const foreign = runInNewContext("new Uint8Array([0x6b, 0xc3, 0xb1, 0x6d])");
    const views = [
      new DataView(padded, 4, 4),
      new Float32Array(padded, 4, 1),
      new Uint8Array(shared),
      tracking,
      Buffer.from("kñm"),
      foreign,
    ];
    for (const src of [...views, shared, resizable, foreign.buffer]) {
      assert.equal(zutf.decode(src), "kñm");
      assert.deepEqual(zutf.transcode(src, "utf-8", "latin1"), hex("6b f1 6d"));
    }
    assert.equal(zutf.utf8ToUtf16Into(foreign, runInNewContext("new Uint16Array(3)")).produced, 3);
  },
  CANNOT_RESIZE,
);

test(
  "detached and out-of-bounds views are empty",
  () => {
    const [detached, shrunk] = [new ArrayBuffer(8), new ArrayBuffer(8, { maxByteLength: 8 })];
    const views = [detached, shrunk].flatMap((buffer) =>
      [Uint8Array, Uint16Array, DataView].map((View) => new View(buffer, 2, 2)),
    );
    detach(detached);
    shrunk.resize(1);
    for (const empty of [detached, ...views]) {
      assert.equal(zutf.decode(empty), "");
      assert.deepEqual(zutf.validate(empty, "utf-32le"), { status: "ok", consumed: 0 });
      assert.equal(new zutf.Transcoder("utf-8", "utf-8").push(empty).length, 0);
    }
    for (const dst of views) assert.equal(zutf.transcodeInto(bytes, dst, "utf-8", "utf-8").status, "output-full");
  },
  CANNOT_RESIZE,
);

test("properties that lie about a length cannot reach past a buffer", () => {
  const lying = (view) =>
    Object.defineProperties(view, { length: { value: 4000 }, byteLength: { value: 8000 }, byteOffset: { value: 64 } });
  const area = new Uint16Array(4096);
  const text = new Uint8Array(4000).fill(0x6b);
  assert.deepEqual(zutf.utf8ToUtf16Into(text, lying(area.subarray(0, 4))), {
    status: "output-full",
    consumed: 4,
    produced: 4,
  });
  assert.equal(zutf.utf8ToUtf16Into(lying(text.subarray(0, 4)), area).consumed, 4);
  assert.equal(zutf.utf16ToUtf8Into(lying(area.subarray(0, 4)), new Uint8Array(9000)).consumed, 4);
  assert.equal(zutf.transcodeInto(text, lying(area.subarray(0, 4)), "utf-8", "utf-16le").produced, 4);
  assert.equal(zutf.encodeInto("k".repeat(20), lying(new Uint8Array(4))).produced, 4);
  assert.equal(zutf.decode(lying(text.subarray(0, 4)), "latin1"), "kkkk");
  assert.ok(area.subarray(4).every((unit) => unit === 0));

  const disguised = lying(Object.setPrototypeOf(new Uint8Array(4000), Uint16Array.prototype));
  assert.throws(() => zutf.utf8ToUtf16Into(text, disguised), TypeError);
  const lookAlike = Object.assign(
    lying(Object.setPrototypeOf(new DataView(new ArrayBuffer(1)), Uint8Array.prototype)),
    { 3999: 0 },
  );
  assert.throws(() => zutf.utf8ToUtf16Into(lookAlike, area), TypeError);
});

test("a length getter that detaches the other buffer does no harm", () => {
  const src = new Uint8Array(4000).fill(0x6b);
  const dst = Object.defineProperty(new Uint16Array(4000), "length", {
    get() {
      if (src.length > 0) detach(src.buffer);
      return 4000;
    },
  });
  assert.equal(zutf.utf8ToUtf16Into(src, dst).consumed, src.length);
});
