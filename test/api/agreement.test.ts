/**
 * For every encoding, option and chunking, the single call and each stream class give the same text or the same error.
 */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Readable } from "node:stream";
import * as zutf from "zutf";
import { TranscodeTransform } from "zutf/node";
import { concat, hex, IS_BRIEF, randomSource, streamOf, test } from "../support/helpers.ts";
import { outcomeOf, randomJob } from "../support/jobs.ts";

/** Short input is cut at every place half of the time. */
function cut(random, whole) {
  const most = whole.length > 400 ? [700, 70_000][random(2)] : [1, 9][random(2)];
  const chunks = [];
  for (let at = 0; at < whole.length; at += chunks.at(-1).length) chunks.push(whole.slice(at, at + random(most + 1)));
  return chunks;
}

const joined = (parts, empty) => (typeof empty === "string" ? parts.join("") : concat(...parts));

/** Bytes compare far more quickly as text. */
function assertAlike(actual, expected, label: string): void {
  const spelt = (_, value) => (value instanceof Uint8Array ? { bytes: Buffer.from(value).toString("base64") } : value);
  assert.equal(JSON.stringify(actual, spelt), JSON.stringify(expected, spelt), label);
}

/** The outcome, and all the text that arrived. */
function pushed(pushing, chunks, empty) {
  const parts = [];
  const outcome = outcomeOf(() => {
    try {
      for (const chunk of chunks) parts.push(pushing.push(chunk));
      parts.push(pushing.finish());
    } catch (error) {
      parts.push(error.output ?? error.text ?? empty);
      throw error;
    }
    return joined(parts, empty);
  });
  return [outcome, joined(parts, empty)];
}

async function drained(stream, empty) {
  const parts = [];
  try {
    for await (const part of stream) parts.push(part);
    return { output: joined(parts, empty) };
  } catch (error) {
    return outcomeOf(() => {
      throw error;
    });
  }
}

test("bytes and strings, in one call and in chunks", async () => {
  const random = randomSource(21);
  const seen = new Set();
  for (let round = 0; round < (IS_BRIEF ? 200 : 1500); round++) {
    const { from, to, options, src, text } = randomJob(random, round);
    const label = JSON.stringify({ round, from, to, options, src: Buffer.from(src.subarray(-60)).toString("hex") });
    const forStrings = { ...options, bom: options.bom === "add" ? "keep" : options.bom };
    const forText = { ...options, errors: options.errors === "fallback" ? "skip" : options.errors };
    const ways = [
      [
        () => zutf.transcode(src, from, to, options),
        zutf.Transcoder,
        zutf.TranscodeStream,
        [from, to, options],
        src,
        hex(""),
      ],
      [() => zutf.decode(src, from, forStrings), zutf.Decoder, zutf.DecodeStream, [from, forStrings], src, ""],
      [() => zutf.encode(text, to, forText), zutf.Encoder, zutf.EncodeStream, [to, forText], text, hex("")],
    ];
    for (const [call, Pushing, Stream, parameters, input, empty] of ways) {
      const expected = outcomeOf(call);
      seen.add(expected.error?.[0]);
      const whole = pushed(new Pushing(...parameters), [input], empty);
      assertAlike(whole[0], expected, label);
      assertAlike(pushed(new Pushing(...parameters), cut(random, input), empty), whole, label);
      if (round % 5 > 0) continue;
      assertAlike(
        await drained(streamOf(cut(random, input)).pipeThrough(new Stream(...parameters)), empty),
        expected,
        label,
      );
      if (Stream === zutf.TranscodeStream)
        assertAlike(
          await drained(Readable.from(cut(random, src)).pipe(new TranscodeTransform(...parameters)), empty),
          expected,
          label,
        );
    }
    const [length, bytes] = [outcomeOf(() => zutf.transcodedLength(src, from, to, options)), outcomeOf(ways[0][0])];
    assert.deepEqual(length, bytes.error ? bytes : { output: bytes.output.length }, label);
    if (from !== "auto" && bytes.output)
      assert.ok(bytes.output.length <= zutf.maxTranscodedLength(src.length, from, to) + 5, label);
  }
  assert.ok(seen.size >= (IS_BRIEF ? 5 : 8), "success, and most kinds of error");
});

test("a long text with state crosses every piece and buffer", () => {
  const text = "日本語 text ¥".repeat(60_000);
  for (const name of ["iso-2022-jp", "utf-7", "euc-jp", "cesu-8"]) {
    const [bytes, expected] = [zutf.encode(text, name), name === "euc-jp" ? text.replaceAll("¥", "\\") : text];
    assert.ok(zutf.decode(bytes, name) === expected && zutf.encodedLength(text, name) === bytes.length, name);
    assert.ok(Buffer.from(bytes).equals(zutf.transcode(zutf.encode(text), "utf-8", name)), name);
    assert.ok(Buffer.from(expected).equals(zutf.transcode(bytes, name, "utf-8")), name);
  }
});

test("a string written to TranscodeTransform is text", async () => {
  const through = (from, ...chunk) => drained(new TranscodeTransform(from, "utf-8").end(...chunk), hex(""));
  for (const from of ["cp1252", "utf-8", "utf-16be", "auto"])
    assert.deepEqual(await through(from, "é"), { output: hex("c3a9") });
  assert.deepEqual(await through("cp1252", "80", "hex"), { output: zutf.encode("€") });
  await assert.rejects(through("utf-7", "é"), { code: "ERR_INVALID_ARG_TYPE" });
});
