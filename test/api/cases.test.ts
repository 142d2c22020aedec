/**
 * Faults that other transcoders have had. Each case runs on every backend, behind enough valid text
 * to land on every position of a block. Those that need guard pages or CPU registers are in the
 * Zig tests, and counts past 2^32 are in `slow/`.
 */

import assert from "node:assert/strict";
import * as zutf from "zutf";
import * as web from "zutf/web";
import { concat, detach, hex, streamOf, testOnEachBackend } from "../support/helpers.ts";
import { bytesOf } from "../support/oracle.ts";
import { whileRewritten } from "../support/rewriter.ts";

const R = "\ufffd";
const REPLACE = { errors: "replace" } as const;
const PREFIXES = [..."kЖ中🦊"].flatMap((filler) =>
  Array.from(
    { length: 132 },
    (_, length) => "m".repeat(length % 4) + filler.repeat(filler === "k" ? length - (length % 4) : length >> 1),
  ),
);

function atEachPosition(name: string, body: (prefix: string) => unknown): void {
  testOnEachBackend(name, async () => {
    for (const prefix of PREFIXES) await body(prefix);
  });
}

const BAD_TEXT = [
  ["a cut-off tail", "utf-8", "71 E2 82", "incomplete", 1, `q${R}`],
  ["a prefix that can never be valid", "utf-8", "6B E0 80", "overlong", 1, `k${R}${R}`],
  ["an overlong pair", "utf-8", "C1 81", "overlong", 0, R + R],
  ["encoded surrogates", "utf-8", "ED A0 BE ED B6 8A", "surrogate", 0, R.repeat(6)],
  ["a byte that is never UTF-8", "utf-8", "FF 6B", "out-of-range", 0, `${R}k`],
  ["stray continuations", "utf-8", "9C 9C 41", "stray-continuation", 0, `${R}${R}A`],
  ["a lead at the end", "utf-8", "6B F0", "incomplete", 1, `k${R}`],
  ["a lone surrogate", "utf-16le", "6B 00 00 DC 6D 00", "surrogate", 2, `k${R}m`],
  ["a lone surrogate's length", "utf-16le", "E9 00 00 DC", "surrogate", 2, `é${R}`],
  ["an odd length", "utf-16le", "6B 00 6D", "incomplete", 2, `k${R}`],
  ["UTF-32 beyond the last plane", "utf-32le", "00 00 11 00", "out-of-range", 0, R],
  ["a surrogate in UTF-32", "utf-32le", "00 D8 00 00", "surrogate", 0, R],
] as const;

for (const [name, from, bytes, kind, at, replaced] of BAD_TEXT) {
  atEachPosition(name, (prefix) => {
    const to = from === "utf-8" ? "utf-16le" : "utf-8";
    const head = bytesOf(prefix, from);
    const src = concat(head, hex(bytes));
    const offset = head.length + at;
    const verdict =
      kind === "incomplete" ? { status: kind, consumed: offset } : { status: "invalid", consumed: offset, error: kind };
    const dst = new Uint8Array(2048);
    assert.deepEqual(zutf.validate(src, from), verdict);
    const produced = bytesOf(prefix + replaced.slice(0, replaced.indexOf(R)), to).length;
    assert.deepEqual(zutf.transcodeInto(src, dst, from, to, { stream: true }), { ...verdict, produced });
    assert.throws(() => zutf.decode(src, from), { kind, offset, encoding: from });

    const expected = bytesOf(prefix + replaced, to);
    assert.deepEqual(zutf.transcodeInto(src, dst, from, to, REPLACE), {
      status: "ok",
      consumed: src.length,
      produced: expected.length,
    });
    assert.deepEqual(zutf.transcode(src, from, to, REPLACE), expected);
    assert.equal(zutf.transcodedLength(src, from, to, REPLACE), expected.length);
    assert.equal(zutf.decode(src, from, REPLACE), prefix + replaced);
    assert.equal(
      zutf.transcodeInto(src, dst, from, to, { ...REPLACE, stream: true }).status,
      kind === "incomplete" ? kind : "ok",
    );
  });
}

atEachPosition("a character split over chunks", (prefix) => {
  for (const [from, first, second] of [
    ["utf-8", "F0 9F", "A6 8A"],
    ["utf-32le", "8A F9", "01 00"],
  ]) {
    const transcoder = new zutf.Transcoder(from, "utf-16le");
    assert.deepEqual(transcoder.push(concat(bytesOf(prefix, from), hex(first))), bytesOf(prefix, "utf-16le"));
    assert.deepEqual(transcoder.push(hex(second)), bytesOf("🦊", "utf-16le"));
    assert.equal(transcoder.finish().length, 0);
  }
});

atEachPosition("a BOM is judged per stream, not per chunk", (prefix) => {
  const transcoder = new zutf.Transcoder("utf-8", "utf-8", { bom: "strip" });
  const chunks = [hex("EF"), hex("BB"), concat(hex("BF 7A"), bytesOf(prefix, "utf-8")), hex("EF BB BF")];
  assert.deepEqual(
    concat(...chunks.map((chunk) => transcoder.push(chunk)), transcoder.finish()),
    bytesOf(`z${prefix}\ufeff`, "utf-8"),
  );
});

atEachPosition("an empty flush replaces what was held", (prefix) => {
  const transcoder = new zutf.Transcoder("utf-8", "utf-16le", REPLACE);
  transcoder.push(concat(bytesOf(prefix, "utf-8"), hex("F0 9F")));
  assert.deepEqual(transcoder.finish(), hex("FD FF"));
});

atEachPosition("a pair split over string chunks", async (prefix) => {
  const stream = streamOf([`${prefix}\ud83e`, "\udd8a"]).pipeThrough(new web.TextEncoderStream());
  assert.deepEqual(new Uint8Array(await new Response(stream).arrayBuffer()), bytesOf(`${prefix}🦊`, "utf-8"));
});

atEachPosition("a character that does not fit takes no room", (prefix) => {
  const head = bytesOf(prefix, "utf-8");
  for (const [text, spare, fitting] of [
    ["🦊", 3, ""],
    ["ñ".repeat(40), 2, "ñ"],
  ] as const) {
    const expected = concat(head, bytesOf(fitting, "utf-8"));
    const units = new Uint16Array(bytesOf(prefix + text, "utf-16le").buffer);
    for (const convert of [(dst) => zutf.utf16ToUtf8Into(units, dst), (dst) => zutf.encodeInto(prefix + text, dst)]) {
      const dst = new Uint8Array(head.length + spare).fill(0xa5);
      assert.deepEqual(convert(dst), {
        status: "output-full",
        consumed: prefix.length + fitting.length,
        produced: expected.length,
      });
      assert.deepEqual(dst, concat(expected, new Uint8Array(dst.length - expected.length).fill(0xa5)));
    }
  }
});

atEachPosition("Latin-1 is not windows-1252, and keeps no low bytes", ({ length }) => {
  const prefix = "é".repeat(length);
  const src = concat(bytesOf(prefix, "latin1"), hex("80 99"));
  assert.equal(zutf.decode(src, "latin1"), `${prefix}\x80\x99`);
  assert.equal(new web.TextDecoder("latin1").decode(src), `${prefix}€™`);
  for (const from of ["utf-8", "utf-16le", "utf-32be"]) {
    const wide = bytesOf(`${prefix}Ł`, from);
    assert.throws(() => zutf.transcode(wide, from, "latin1"), { kind: "unmappable", message: /U\+0141/ });
    assert.deepEqual(zutf.transcode(wide, from, "latin1", REPLACE), bytesOf(`${prefix}?`, "latin1"));
  }
});

atEachPosition("an odd address", (prefix) => {
  const view = concat(hex("00"), bytesOf(prefix, "utf-16le"), hex("16 04 6B 00")).subarray(1);
  assert.equal(zutf.decode(view, "utf-16le"), `${prefix}Жk`);
});

atEachPosition("UTF-32LE's BOM is not UTF-16LE's", (prefix) => {
  assert.equal(zutf.decode(concat(hex("FF FE 00 00 6B 00 00 00"), bytesOf(prefix, "utf-32le")), "auto"), `k${prefix}`);
});

atEachPosition("bad input does not overrun a full buffer", ({ length }) => {
  const count = 128 + length;
  const area = new Uint16Array(count + 64).fill(0xa5a5);
  const result = zutf.utf8ToUtf16Into(concat(new Uint8Array(count).fill(0x6b), hex("80")), area.subarray(0, count));
  assert.deepEqual(result, { status: "invalid", consumed: count, produced: count, error: "stray-continuation" });
  assert.deepEqual(area, new Uint16Array(count + 64).fill(0xa5a5).fill(0x6b, 0, count));
});

testOnEachBackend("a buffer detached by an options getter is empty", () => {
  const none = { status: "ok", consumed: 0, produced: 0 };
  const calls = [
    [(src, options) => zutf.utf8ToUtf16Into(src, new Uint16Array(2), options), none],
    [(src, options) => zutf.utf16ToUtf8Into(new Uint16Array(src.buffer), new Uint8Array(3), options), none],
    [
      (src, options) => zutf.transcodeInto(new DataView(src.buffer), new Uint8Array(4), "utf-8", "utf-16be", options),
      none,
    ],
    [(dst, options) => zutf.encodeInto("k", dst, "utf-8", options), { ...none, status: "output-full" }],
    [(src, options) => zutf.utf8ToUtf16(src, options), new Uint16Array(0)],
    [(src, options) => zutf.transcode(src.buffer, "auto", "utf-8", options), new Uint8Array(0)],
    [(src, options) => zutf.transcodedLength(src, "utf-8", "utf-8", options), 0],
    [(src, options) => zutf.decode(src, "utf-8", options), ""],
    [(src, options) => new web.TextDecoder().decode(src, options), ""],
  ] as const;
  for (const [call, expected] of calls) {
    const bytes = hex("6B 6D");
    const options = {
      get stream() {
        detach(bytes.buffer);
        return false;
      },
    };
    assert.deepEqual(call(bytes, options), expected);
  }
});

testOnEachBackend("input that changes between sizing and writing", async () => {
  for (const [size, rounds] of [
    [600, 3000],
    [300_000, 30],
  ]) {
    await whileRewritten(size, (src) => {
      const area = new Uint8Array(size + 512).fill(0xa5);
      for (let round = 0; round < rounds; round++) {
        assert.ok(zutf.transcodeInto(src, area.subarray(256, -256), "utf-8", "utf-16le", REPLACE).produced <= size);
        const output = zutf.transcode(src, "utf-8", "utf-32le", REPLACE);
        assert.ok(output.length <= 4 * size && output.length === output.buffer.byteLength);
      }
      assert.deepEqual(concat(area.subarray(0, 256), area.subarray(-256)), new Uint8Array(512).fill(0xa5));
    });
  }
});

testOnEachBackend("counts stay right once the JIT warms up", () => {
  for (let call = 0; call < 200_000; call++) {
    const pairs = call % 13;
    const src = new Uint8Array(1 + 2 * pairs).fill(0x80 | (call & 63));
    for (let index = 0; index < pairs; index++) src[2 * index] = 0xd0;
    src[2 * pairs] = call % 3 ? 0x6b : 0xff;
    const dst = new Uint16Array(14);
    const { consumed, produced } =
      call & 1 ? zutf.utf8ToUtf16Into(src, dst) : zutf.transcodeInto(src, dst, "utf-8", "utf-16le");
    const tail = call % 3 ? 1 : 0;
    const isRight =
      consumed === 2 * pairs + tail && produced === pairs + tail && (pairs === 0 || dst[0] === 0x400 + (call & 63));
    if (!isRight) assert.fail(`call ${call} consumed ${consumed} and produced ${produced}`);
  }
});
