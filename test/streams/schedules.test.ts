/** Every stream class ends, with all of its output or an error, whatever the sizes and the pace on either side. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createWriteStream, statSync } from "node:fs";
import { join } from "node:path";
import { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout as delay } from "node:timers/promises";
import * as zutf from "zutf";
import iconv from "zutf/iconv-lite";
import { TranscodeTransform } from "zutf/node";
import * as web from "zutf/web";
import { concat, hex, IS_BRIEF, inFolder, randomSource, streamOf, test } from "../support/helpers.ts";

/** A stall leaves nothing pending, which some runtimes take for success. */
async function withinDeadline(work: Promise<unknown>) {
  let timer: ReturnType<typeof setTimeout>;
  const stalled = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new Error("the stream stalled")), 120_000);
  });
  return Promise.race([work, stalled]).finally(() => clearTimeout(timer));
}

async function throughWeb(stream, chunks, { queues, pause }, received) {
  const writer = stream.writable.getWriter();
  const writing = (async () => {
    for (const chunk of chunks) {
      const written = writer.write(chunk).catch(() => {});
      if (!queues) await written;
    }
    await writer.close();
  })().catch(() => {});
  const reader = stream.readable.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      received.push(next.value);
      await pause();
    }
  } finally {
    await writing;
  }
}

function throughNode(stream, chunks, { queues, pause }, received) {
  const sink = new Writable({
    decodeStrings: false,
    write: (chunk, _encoding, done) => void Promise.resolve(pause(received.push(chunk))).then(() => done()),
  });
  if (!queues) return pipeline(Readable.from(chunks), stream, sink);
  for (const chunk of chunks) stream.write(chunk);
  return pipeline(stream.end(), sink);
}

/**
 * How to make it and drive it, whether it takes strings, and whether it refuses bad text. All give UTF-8 or strings.
 */
const CLASSES = {
  TranscodeStream: [() => new zutf.TranscodeStream("utf-8", "cesu-8"), throughWeb, false, true],
  DecodeStream: [() => new zutf.DecodeStream("auto", { fallback: "utf-8" }), throughWeb, false, true],
  EncodeStream: [() => new zutf.EncodeStream("utf-8"), throughWeb, true, true],
  TextDecoderStream: [() => new web.TextDecoderStream(), throughWeb, false, false],
  TextEncoderStream: [() => new web.TextEncoderStream(), throughWeb, true, false],
  TranscodeTransform: [() => new TranscodeTransform("utf-8", "utf-8"), throughNode, false, true],
  "TranscodeTransform on strings": [() => new TranscodeTransform("utf-16be", "utf-8"), throughNode, true, true],
  decodeStream: [() => iconv.decodeStream("utf8"), throughNode, false, false],
  encodeStream: [() => iconv.encodeStream("utf8"), throughNode, true, false],
};

for (const [name, [open, through, takesText, isStrict]] of Object.entries(CLASSES)) {
  test(`${name} ends on any schedule`, async () => {
    const random = randomSource(name.length);
    for (let round = 0; round < (IS_BRIEF ? 3 : 12); round++) {
      const limits = [1, 3, 9000, 300_000, 600_000, round % 6 === 2 ? 4_000_000 : 40];
      const sizes = Array.from({ length: 2 + random(12) }, () => 1 + random(limits[random(limits.length)]));
      const text = "k🦊Ж中".repeat(1 + sizes.reduce((sum, size) => sum + size) / (takesText ? 5 : 10));
      const isBad = isStrict && random(3) === 0;
      const whole = takesText ? text + (isBad ? "\udd8a" : "") : concat(zutf.encode(text), hex(isBad ? "ff" : ""));
      let at = 0;
      const chunks = [...sizes, whole.length].map((size) => {
        at += size;
        return whole.slice(at - size, at);
      });
      const isSlow = random(2) === 0;
      const schedule = { queues: random(2) === 0, pause: () => (isSlow && random(3) === 0 ? delay(1) : undefined) };
      const received = [];
      const error = await withinDeadline(through(open(), chunks, schedule, received)).catch((failure) => failure);
      const label = `round ${round}: ${error?.message}`;
      assert.equal(error?.offset ?? error?.message, isBad ? whole.length - 1 : undefined, label);
      const output = concat(...[...received, error?.output ?? error?.text ?? ""].map((part) => Buffer.from(part)));
      assert.ok(Buffer.from(zutf.encode(text, name === "TranscodeStream" ? "cesu-8" : "utf-8")).equals(output), label);
    }
  });
}

test("short and long chunks in turn all reach a file", () =>
  inFolder(async (folder) => {
    const chunks = Array.from({ length: 30 }, (_, index) => new Uint8Array(index % 2 ? 300_000 : 9000));
    const path = join(folder, "out");
    const transform = new TranscodeTransform("latin1", "utf-32le");
    await withinDeadline(pipeline(Readable.from(chunks), transform, createWriteStream(path)));
    assert.equal(statSync(path).size, 18_540_000);
  }));

test("strings that are written to a Transform may split a pair, but not leave half of one", async () => {
  const through = async (from, chunks, options?) => {
    const received = [];
    const transform = new TranscodeTransform(from, "utf-16le", options);
    const error = await throughNode(transform, chunks, { queues: true, pause() {} }, received).catch((each) => each);
    return [zutf.decode(concat(...received, error?.output ?? hex("")), "utf-16le"), error?.kind];
  };
  for (const from of ["utf-8", "auto", "gb18030"]) {
    assert.deepEqual(await through(from, ["\ud83e", "\udd8a"]), ["🦊", undefined]);
    assert.deepEqual(await through(from, ["k\ud83e", "m"]), ["k", "surrogate"]);
    assert.deepEqual(await through(from, ["k\ud83e", hex("6d")]), ["k", "incomplete"]);
    assert.deepEqual(await through(from, ["k\ud83e"]), ["k", "incomplete"]);
    assert.deepEqual(await through(from, ["k\ud83e", hex("6d")], { errors: "replace" }), ["k\ufffdm", undefined]);
  }
});

const MUST_SLEEP = zutf.backend() === "wasm" && !globalThis.setImmediate && "only a timer gives a turn here";

test(
  "a busy reader lets timers run, and the stream sets none",
  async () => {
    const { setTimeout: real } = globalThis;
    let [timers, ticks] = [0, 0];
    const interval = setInterval(() => ticks++, 1);
    globalThis.setTimeout = (...parameters) => ++timers && real(...parameters);
    try {
      for await (const _ of streamOf(Array(40).fill(hex("6b"))).pipeThrough(new zutf.DecodeStream("utf-8")))
        for (const end = performance.now() + 2; performance.now() < end; );
    } finally {
      globalThis.setTimeout = real;
      clearInterval(interval);
    }
    assert.deepEqual([timers, ticks > 0], [0, true]);
  },
  MUST_SLEEP,
);
