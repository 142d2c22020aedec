/** Sizes and contents are chosen to take each road, and to cross each piece's end. */

import assert from "node:assert/strict";
import { serialize } from "node:v8";
import * as zutf from "zutf";
import {
  concat,
  hex,
  RUNTIME,
  randomBytes,
  randomSource,
  randomText,
  SAMPLE,
  test,
  testOnEachBackend,
} from "../support/helpers.ts";
import { bytesOf, ENCODINGS, oracle, stringOf, unitsOf } from "../support/oracle.ts";
import { whileRewritten } from "../support/rewriter.ts";

const MODES = [{}, { errors: "replace" }, { errors: "replace", stream: true }] as const;
const LENGTHS = [0, 1, 2, 8, 16, 24, 25, 60, 129, 300, 600, 1100, 5000];

testOnEachBackend("decode equals the oracle", () => {
  const random = randomSource(5);
  for (const encoding of [...ENCODINGS, "utf-8", "utf-8", "utf-8"]) {
    for (const length of LENGTHS) {
      for (const mode of MODES) {
        const src = randomBytes(random, encoding, length);
        const { result, output } = oracle(src, encoding, "utf-16le", mode);
        const call = () => zutf.decode(src, encoding, { ...mode, bom: "keep" });
        if (result.status === "ok") assert.equal(call(), stringOf(output));
        else assert.throws(call, { kind: result.error ?? "incomplete", offset: result.consumed });
      }
    }
  }
});

testOnEachBackend("encode and encodeInto equal the oracle", () => {
  const random = randomSource(6);
  for (const encoding of [...ENCODINGS, ...Array(8).fill("utf-8")]) {
    for (const length of LENGTHS.slice(0, -1)) {
      const mode = MODES[random(3)];
      const valid = random(4) ? randomText(random, length) : "k".repeat(length);
      const cut = random(2) ? valid.length : random(valid.length);
      const text = valid.slice(0, cut) + ["", "", "\ud83e", "\udd8a"][random(4)] + valid.slice(cut);
      const whole = oracle(unitsOf(text), "utf-16le", encoding, mode);
      if (whole.result.status === "ok")
        assert.deepEqual(new Uint8Array(zutf.encode(text, encoding, mode).buffer), whole.output);
      else
        assert.throws(() => zutf.encode(text, encoding, mode), {
          kind: whole.result.error ?? "incomplete",
          offset: whole.result.consumed / 2,
        });
      for (const room of [
        4 * text.length,
        whole.output.length,
        text.length,
        random(whole.output.length),
        Math.max(0, whole.output.length - 1),
      ]) {
        const { result, output } = oracle(unitsOf(text), "utf-16le", encoding, mode, room);
        const dst = new Uint8Array(room).fill(0xa5);
        assert.deepEqual(zutf.encodeInto(text, dst, encoding, mode), { ...result, consumed: result.consumed / 2 });
        assert.deepEqual(dst, concat(output, new Uint8Array(room - output.length).fill(0xa5)));
      }
    }
  }
});

test("long strings, with a pair or an error at the end of a piece", () => {
  const builtin = new TextEncoder();
  for (const start of [32766, 32767, 32768, 524287, 2 ** 20 + 1]) {
    for (const filler of ["k", "é", "中"]) {
      const text = `${filler.repeat(start)}🦊\ufeff${SAMPLE}`;
      const bytes = builtin.encode(text);
      assert.deepEqual(zutf.encode(text), bytes);
      assert.deepEqual(zutf.encodeInto(text, new Uint8Array(bytes.length)), {
        status: "ok",
        consumed: text.length,
        produced: bytes.length,
      });
      assert.ok(zutf.decode(bytes) === text);
      assert.ok(zutf.decode(zutf.encode(text, "utf-32be", { bom: "add" }), "auto") === text);

      const head = filler.repeat(start);
      assert.throws(() => zutf.encode(`${head}\ud83ek`), { kind: "surrogate", offset: start, message: /3E D8/ });
      assert.deepEqual(zutf.encode(`${head}\ud83ek`, "utf-8", MODES[1]), builtin.encode(`${head}\ufffdk`));
      const damaged = concat(builtin.encode(head), hex("ff 6b"));
      assert.throws(() => zutf.decode(damaged), { offset: damaged.length - 2 });
      assert.ok(zutf.decode(damaged, "utf-8", MODES[1]) === `${head}\ufffdk`);
    }
  }
});

test("a real U+FFFD is not mistaken for an error", () => {
  for (const length of [1, 600, 40_000])
    assert.equal(zutf.decode(bytesOf(`${"k".repeat(length)}\ufffd`, "utf-8")), `${"k".repeat(length)}\ufffd`);
});

test("a decoded string does not change with its source", () => {
  for (const encoding of ["utf-8", "latin1", "utf-16le"]) {
    const src = bytesOf("k".repeat(70_000), encoding);
    const text = zutf.decode(src, encoding);
    zutf.decode(src.fill(0x6d), encoding);
    assert.ok(text === "k".repeat(70_000));
  }
});

test("decoding survives a worker that rewrites the input", async () => {
  for (const size of [120, 3996]) {
    await whileRewritten(size, (src) => {
      for (let round = 0; round < 30_000; round++) assert.ok(zutf.decode(src, "utf-8", MODES[1]).isWellFormed());
    });
  }
});

test("text that fits Latin-1 becomes a one-byte string", () => {
  const bun = RUNTIME === "bun" ? import.meta.require("bun:jsc") : undefined;
  const isNarrow = (text) =>
    bun ? bun.jscDescribe(text).includes("8Bit:(1") : serialize(text).length < 1.5 * text.length;
  assert.ok(!isNarrow(zutf.decode(bytesOf("Ж".repeat(99), "utf-8"))));
  for (const text of ["café ".repeat(20), "café ".repeat(3000), `${"k".repeat(9000)}é`]) {
    for (const encoding of ENCODINGS) {
      const decoded = zutf.decode(zutf.encode(text, encoding), encoding);
      assert.ok(isNarrow(decoded) && decoded === text, `${encoding}, ${text.length} units`);
    }
  }
});
