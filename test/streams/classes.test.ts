import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { setTimeout as delay } from "node:timers/promises";
import * as zutf from "zutf";
import { TranscodeTransform } from "zutf/node";
import { concat, hex, randomBytes, randomSource, SAMPLE, streamOf, test } from "../support/helpers.ts";
import { bytesOf, ENCODINGS, oracle, UNICODE } from "../support/oracle.ts";

/** Each takes chunks and returns what its reader got: the bytes, and then perhaps an error. */
const DRIVERS = {
  Transcoder: (chunks, ...args) =>
    gather(
      (function* () {
        const transcoder = new zutf.Transcoder(...args);
        for (const chunk of chunks) {
          const reused = chunk.slice();
          yield transcoder.push(reused);
          reused.fill(0xff);
        }
        yield transcoder.finish();
      })(),
    ),
  TranscodeStream: (chunks, ...args) => gather(streamOf(chunks).pipeThrough(new zutf.TranscodeStream(...args))),
  TranscodeTransform: (chunks, ...args) => gather(Readable.from(chunks).pipe(new TranscodeTransform(...args))),
};

async function gather(source, pause = 0) {
  const parts = [];
  try {
    if (pause) await delay(pause);
    for await (const part of source) parts.push(part);
    return { output: concat(...parts) };
  } catch (error) {
    return { output: concat(...parts, error.output ?? hex("")), error: { kind: error.kind, offset: error.offset } };
  }
}

function oneShot(src, from, to, options) {
  try {
    return { output: zutf.transcode(src, from, to, options) };
  } catch ({ kind, offset }) {
    return { error: { kind, offset } };
  }
}

function* everyChunking(src: Uint8Array) {
  for (let cuts = 0; cuts < 2 ** Math.max(0, src.length - 1); cuts++) {
    const starts = [0, ...src.keys()].filter((start, index) => index === 0 || (start > 0 && (cuts >> (start - 1)) & 1));
    yield starts.map((start, index) => src.subarray(start, starts[index + 1]));
  }
}

const SHORT_STREAMS = [
  ["utf-8", "F0 9F A6 8A"],
  ["utf-8", "EF BB BF 7A EF BB BF"],
  ["utf-8", "71 E2 82"],
  ["utf-8", "F0 9F"],
  ["utf-8", "6B E0 80"],
  ["utf-8", "ED A0 BE ED B6"],
  ["utf-8", ""],
  ["utf-16le", "FF FE 3E D8 8A DD"],
  ["utf-16le", "6B 00 00 DC 6D 00"],
  ["utf-16be", "D8 3E D8 3E DD"],
  ["utf-32le", "8A F9 01 00 6B"],
  ["auto", "FF FE 00 00 6B 00 00 00"],
  ["auto", "FF FE 6B 00 6D"],
  ["auto", "FF FE"],
  ["auto", "00 6F 00 6B"],
  ["auto", "63 61 66 E9"],
];

for (const [name, drive] of Object.entries(DRIVERS)) {
  test(`${name}: every chunking of short streams gives the one-shot result`, async () => {
    for (const [from, bytes] of SHORT_STREAMS) {
      for (const options of [
        {},
        { errors: "replace", bom: "strip" },
        { errors: "replace", bom: "add" },
        { bom: "keep" },
      ]) {
        const expected = oneShot(hex(bytes), from, "utf-16be", options);
        for (const chunks of everyChunking(hex(bytes))) {
          const { output, error } = await drive(chunks, from, "utf-16be", options);
          assert.deepEqual(
            error ? { error } : { output },
            expected,
            `${from} ${chunks.join(" / ")} ${JSON.stringify(options)}`,
          );
        }
      }
    }
  });

  test(`${name}: the valid text before an error reaches the reader`, async () => {
    const random = randomSource(7);
    for (let round = 0; round < 300; round++) {
      const [from, to, errors] = [ENCODINGS[random(7)], ENCODINGS[random(7)], random(3) ? "strict" : "replace"];
      const src = randomBytes(random, from, random(150));
      const cuts = Array.from({ length: random(6) }, () => random(src.length)).sort((a, b) => a - b);
      const chunks = [0, ...cuts].map((start, index) => src.subarray(start, cuts[index]));
      const { result, output } = oracle(src, from, to, { errors });
      const error = { kind: result.error ?? "incomplete", offset: result.consumed };
      assert.deepEqual(
        await drive(chunks, from, to, { errors }),
        result.status === "ok" ? { output } : { output, error },
      );
    }
    assert.deepEqual(await drive([hex("63 61 66 e9")], "auto", "utf-8"), {
      output: hex(""),
      error: { kind: "incomplete", offset: 3 },
    });
    assert.deepEqual(await drive([bytesOf("oké中", "utf-8")], "auto", "latin1"), {
      output: hex("6f 6b e9"),
      error: { kind: "unmappable", offset: 4 },
    });
  });

  test(`${name}: "auto" decides as it does on a whole buffer`, async () => {
    const texts = [SAMPLE.repeat(3), `${"中文".repeat(3000)}\n`, "k".repeat(70_000)];
    const inputs = texts.flatMap((text) => UNICODE.map((encoding) => zutf.encode(text, encoding)));
    inputs.push(concat(inputs[10], hex("e9 6b")), concat(inputs[1], hex("00 dc")));
    for (const src of inputs) {
      for (const size of [333, 1024, 300_000]) {
        const chunks = Array.from({ length: Math.ceil(src.length / size) }, (_, index) =>
          src.subarray(index * size, (index + 1) * size),
        );
        const { output, error } = await drive(chunks, "auto", "utf-8", { errors: "replace" });
        assert.deepEqual(error ? { error } : { output }, oneShot(src, "auto", "utf-8", { errors: "replace" }));
      }
    }
  });
}

test("a slow reader still gets the text before an error", async () => {
  const chunks = [hex("6b"), hex("6d ff")];
  const expected = { output: hex("6b 6d"), error: { kind: "out-of-range", offset: 2 } };
  assert.deepEqual(
    await gather(streamOf(chunks).pipeThrough(new zutf.TranscodeStream("utf-8", "utf-8")), 30),
    expected,
  );
  assert.deepEqual(await gather(Readable.from(chunks).pipe(new TranscodeTransform("utf-8", "utf-8")), 30), expected);
});

test("back-pressure reaches the source", async () => {
  let pulled = 0;
  function* endless() {
    while (++pulled < 10_000) yield new Uint8Array(65536);
  }
  const reader = streamOf(endless()).pipeThrough(new zutf.TranscodeStream("utf-8", "utf-16le")).getReader();
  const transform = Readable.from(endless()).pipe(new TranscodeTransform("utf-8", "utf-16le"));
  await reader.read();
  await delay(50);
  assert.ok(pulled > 1 && pulled < 50, `${pulled} chunks were pulled`);
  transform.destroy();
  await reader.cancel();
});

test("a Transcoder starts afresh after finish, and stays failed after an error", () => {
  const transcoder = new zutf.Transcoder("auto", "utf-8");
  for (const bytes of ["fe ff 00 6b", "ef bb bf 6b"])
    assert.deepEqual(concat(transcoder.push(hex(bytes)), transcoder.finish()), hex("6b"));
  assert.deepEqual(transcoder.push(hex("ef bb bf 6b ff")), hex("6b"));
  for (const call of [() => transcoder.push(hex("6b")), () => transcoder.finish()]) assert.throws(call, { offset: 4 });
});

test("a chunk larger than the scratch buffer may end inside a character", () => {
  const src = zutf.encode("中".repeat(400_000));
  const transcoder = new zutf.Transcoder("utf-8", "utf-8");
  assert.deepEqual(
    concat(transcoder.push(src.subarray(0, 600_001)), transcoder.push(concat(src.subarray(600_001), hex("80")))),
    src,
  );
  assert.throws(() => transcoder.finish(), { offset: src.length });
});
