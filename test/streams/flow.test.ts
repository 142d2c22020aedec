/** How the streams behave in time: large chunks, the event loop, and errors beside readers of each kind. */

import assert from "node:assert/strict";
import { once } from "node:events";
import { createWriteStream, readFileSync } from "node:fs";
import { join } from "node:path";
import { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout as delay } from "node:timers/promises";
import * as zutf from "zutf";
import { TranscodeTransform } from "zutf/node";
import * as web from "zutf/web";
import { concat, hex, inFolder, streamOf, test } from "../support/helpers.ts";

const STREAMS = {
  TranscodeStream: (chunks) => streamOf(chunks).pipeThrough(new zutf.TranscodeStream("utf-8", "utf-8")),
  TranscodeTransform: (chunks) => Readable.from(chunks).pipe(new TranscodeTransform("utf-8", "utf-8")),
  TextDecoderStream: (chunks) => streamOf(chunks).pipeThrough(new web.TextDecoderStream()),
  TextEncoderStream: (chunks) =>
    streamOf(chunks.map((chunk) => zutf.decode(chunk))).pipeThrough(new web.TextEncoderStream()),
};

for (const [name, through] of Object.entries(STREAMS)) {
  test(`${name}: a large chunk comes out in bounded ones`, async () => {
    const text = "kЖ中🦊".repeat(1_200_000);
    const parts = [];
    for await (const part of through([zutf.encode(text)])) parts.push(part);
    assert.ok(parts.every(({ length }) => length <= 2 ** 21));
    assert.ok((typeof parts[0] === "string" ? parts.join("") : zutf.decode(concat(...parts))) === text);
  });

  test(`${name}: timers run while input never waits`, async () => {
    // It ends when the timer has run. A starved loop shows as reaching the end of the input instead.
    const chunks = Array(name === "TextEncoderStream" ? 30_000 : 300_000).fill(hex("6b"));
    let [ticks, length] = [0, 0];
    const stream = through(chunks);
    const timer = setInterval(() => ticks++, 1);
    for await (const part of stream) {
      length += part.length;
      if (ticks >= 2) break;
    }
    clearInterval(timer);
    assert.ok(length < chunks.length);
  });
}

test("a large chunk is converted no faster than it is read", async () => {
  const src = new Uint8Array(2 ** 23).fill(0x6b);
  const [stream, transform] = [new zutf.TranscodeStream("utf-8", "utf-8"), new TranscodeTransform("utf-8", "utf-8")];
  const [reader, writer] = [stream.readable.getReader(), stream.writable.getWriter()];
  let written = 0;
  writer.write(src).then(
    () => written++,
    () => {},
  );
  transform.write(src, () => written++);
  await reader.read();
  await delay(50);
  assert.deepEqual([written, transform.readableLength <= 2 ** 20], [0, true]);
  transform.destroy();
  await reader.cancel();
});

test("a web stream passes an abort, a cancellation and a wrong chunk to its other side", async () => {
  const open = () => {
    const stream = new zutf.TranscodeStream("utf-8", "utf-8");
    assert.ok(stream instanceof TransformStream);
    return [stream.readable.getReader(), stream.writable.getWriter()];
  };
  const [aborted, cancelled, misfed] = [open(), open(), open()];
  await Promise.all([assert.rejects(aborted[0].read(), /stop/), aborted[1].abort(new Error("stop"))]);
  await Promise.all([assert.rejects(cancelled[1].closed, /enough/), cancelled[0].cancel(new Error("enough"))]);
  await Promise.all([misfed[0].read(), misfed[1].write("k")].map((step) => assert.rejects(step, /chunk must be/)));
});

test("a Transform with no reader fails, with the valid text in the error", async () => {
  const transform = new TranscodeTransform("utf-8", "utf-16le");
  transform.end(hex("6b ff"));
  const [error] = await once(transform, "error");
  assert.deepEqual([error.offset, error.output], [1, hex("6b 00")]);
  await assert.rejects(pipeline(Readable.from([hex("6b"), hex("6d ff")]), new TranscodeTransform("utf-8", "utf-8")), {
    offset: 2,
    output: hex("6b 6d"),
  });
});

test("a pipeline's destination gets the valid text before the error", () =>
  inFolder(async (folder) => {
    const received = [];
    const slow = new Writable({
      write(chunk, _encoding, done) {
        setTimeout(() => done(void received.push(chunk)), 5);
      },
    });
    const path = join(folder, "out");
    for (const destination of [() => slow, () => createWriteStream(path)]) {
      const source = Readable.from([hex("6b"), hex("6d"), hex("6e ff")]);
      await assert.rejects(pipeline(source, new TranscodeTransform("utf-8", "utf-8"), destination()), { offset: 3 });
    }
    assert.deepEqual([concat(...received), new Uint8Array(readFileSync(path))], [hex("6b 6d 6e"), hex("6b 6d 6e")]);
  }));
