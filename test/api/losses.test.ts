/** Calls that once lost text, misplaced an error or never returned. */

import assert from "node:assert/strict";
import * as zutf from "zutf";
import { concat, hex, test } from "../support/helpers.ts";

const { decode, encode, Encoder, findProblems } = zutf;

test("bytes that stand for other ASCII are not taken for their own characters", () => {
  const padding = "k".repeat(300_000);
  for (const [name, src, text] of [
    ["armscii-8", hex("61 a5 62 a4"), "a(b)"],
    ["isiri-3342", hex("61 a8 62 a9"), decode(hex("61 a8 62 a9"), "isiri-3342")],
  ]) {
    assert.match(text, /^[ -~]+$/);
    assert.equal(decode(src, "auto", { fallback: name }), text);
    assert.ok(decode(concat(src, encode(padding)), name) === text + padding, name);
  }
});

test("a stream class stays failed once a caller's function has thrown", () => {
  const failure = new Error("no");
  const refuse = () => {
    throw failure;
  };
  const encoder = new Encoder("iso-2022-jp", { substitute: refuse });
  assert.throws(() => encoder.push(5), TypeError);
  assert.deepEqual(encoder.push("a"), hex("61"));
  const decoder = new zutf.Decoder("auto", { fallback: refuse });
  for (const call of [
    () => encoder.push("日🦊"),
    () => encoder.push("本"),
    () => encoder.finish(),
    () => decoder.push(new Uint8Array(70_000).fill(0xe9)),
    () => decoder.push(hex("61")),
  ])
    assert.throws(call, (error) => error === failure);
});

test("a stream cannot be transferred whole, since its conversion would stay behind", () => {
  for (const stream of [new zutf.TranscodeStream("latin1", "utf-8"), new zutf.DecodeStream("latin1")])
    assert.throws(() => structuredClone(stream, { transfer: [stream] }));
});
