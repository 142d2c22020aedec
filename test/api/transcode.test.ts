/** The byte-level API against the oracle and iconv. The Zig tests sweep the kernels more finely. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as zutf from "zutf";
import {
  concat,
  hex,
  inFolder,
  LINUX_ONLY,
  lacks,
  put,
  randomBytes,
  randomSource,
  realFiles,
  run,
  SAMPLE,
  test,
  testOnEachBackend,
} from "../support/helpers.ts";
import { bytesOf, ENCODINGS, oracle, UNICODE } from "../support/oracle.ts";

const MODES = [{}, { errors: "replace" }, { errors: "replace", stream: true }] as const;

/** A BOM is left out where the target has none. */
function oracleForWholeText(src, from, to, options) {
  const bom = from.startsWith("utf") && !to.startsWith("utf") ? bytesOf("\ufeff", from) : [];
  const start = Array.from(bom).every((byte, index) => src[index] === byte) ? bom.length : 0;
  const { result, output } = oracle(src.subarray(start), from, to, options);
  return { result: { ...result, consumed: start + result.consumed }, output };
}

testOnEachBackend("every pair equals the oracle", () => {
  const random = randomSource(1);
  for (const from of ENCODINGS) {
    for (const to of ENCODINGS) {
      for (let round = 0; round < 24; round++) {
        const src = randomBytes(random, from, random(200));
        const options = MODES[round % 3];
        const whole = oracleForWholeText(src, from, to, options);
        const room = random(2) ? whole.output.length : random(whole.output.length + 8);
        const { result, output } = oracle(src, from, to, options, room);
        const area = new Uint8Array(room + 70).fill(0xa5);
        assert.deepEqual(zutf.transcodeInto(src, area.subarray(3, 3 + room), from, to, options), result);
        assert.deepEqual(
          area,
          concat(hex("a5a5a5"), output, new Uint8Array(area.length - 3 - output.length).fill(0xa5)),
        );
        assert.ok(zutf.maxTranscodedLength(src.length, from, to) >= whole.output.length);
        for (const [call, expected] of [
          [zutf.transcode, whole.output],
          [zutf.transcodedLength, whole.output.length],
        ] as const) {
          if (whole.result.status === "ok") assert.deepEqual(call(src, from, to, options), expected);
          else
            assert.throws(() => call(src, from, to, options), {
              kind: whole.result.error ?? "incomplete",
              offset: whole.result.consumed,
              encoding: from,
            });
        }
      }
    }
  }
});

testOnEachBackend("text that is counted before it is converted keeps its BOM options and its errors", () => {
  for (const from of UNICODE) {
    for (const to of UNICODE) {
      const src = zutf.encode(`\ufeff${SAMPLE.repeat(Math.ceil(9000 / SAMPLE.length))}`, from);
      assert.deepEqual(zutf.transcode(src, from, to), oracle(src, from, to, {}).output);
      for (const bom of ["strip", "add"] as const)
        assert.deepEqual(
          zutf.transcode(src, from, to, { bom }),
          zutf.transcode(src, from, to, { bom, errors: "replace" }),
        );
      for (const bad of [concat(src, hex("e2")), concat(src, hex("dcdcdcdc"), src)])
        assert.throws(() => zutf.transcode(bad, from, to), { offset: src.length });
    }
  }
});

testOnEachBackend("the main job counts elements, on both sides of the brief call's limit", () => {
  const random = randomSource(2);
  const jobs = [
    ["utf-8", "utf-16le", Uint8Array, Uint16Array, zutf.utf8ToUtf16Into, zutf.utf8ToUtf16],
    ["utf-16le", "utf-8", Uint16Array, Uint8Array, zutf.utf16ToUtf8Into, zutf.utf16ToUtf8],
  ] as const;
  for (const [from, to, In, Out, into, allocating] of jobs) {
    const inputs = Array.from({ length: 301 }, (_, length) => randomBytes(random, from, length));
    for (const units of [4095, 4096, 4097, 9000])
      inputs.push(bytesOf((from === "utf-8" ? "k" : "中").repeat(units), from));
    for (const [index, bytes] of inputs.entries()) {
      const src = new In(bytes.buffer, 0, Math.floor(bytes.length / In.BYTES_PER_ELEMENT));
      const options = MODES[index % 3];
      const dst = new Out(index > 300 || random(2) ? 3 * src.length : random(src.length));
      const { result, output } = oracle(bytes.subarray(0, src.byteLength), from, to, options, dst.byteLength);
      const consumed = result.consumed / In.BYTES_PER_ELEMENT;
      assert.deepEqual(into(src, dst, options), {
        ...result,
        consumed,
        produced: result.produced / Out.BYTES_PER_ELEMENT,
      });
      assert.deepEqual(new Uint8Array(dst.buffer), concat(output, new Uint8Array(dst.byteLength - output.length)));
      if (result.status === "ok") assert.deepEqual(allocating(src, options), new Out(output.buffer));
      else if (result.status !== "output-full")
        assert.throws(() => allocating(src, options), { name: "TranscodeError", offset: consumed });
    }
  }
});

testOnEachBackend("validation and counts equal the oracle", () => {
  const random = randomSource(3);
  for (const encoding of ENCODINGS) {
    for (let length = 0; length < 120; length++) {
      const src = randomBytes(random, encoding, length);
      const { produced, ...verdict } = oracle(src, encoding, "utf-32le").result;
      assert.deepEqual(zutf.validate(src, encoding), verdict);
      assert.equal(zutf.isValid(src, encoding), verdict.status === "ok");
      assert.equal(
        zutf.isAscii(src),
        src.every((byte) => byte < 0x80),
      );
      assert.equal(
        zutf.countCodePoints(src, encoding, MODES[1]),
        oracle(src, encoding, "utf-32le", MODES[1]).output.length / 4,
      );
      if (verdict.status === "ok") assert.equal(zutf.countCodePoints(src, encoding), produced / 4);
      else assert.throws(() => zutf.countCodePoints(src, encoding), { offset: verdict.consumed });
    }
  }
});

test(
  "real text gives iconv's bytes, for every pair and backend",
  () =>
    inFolder((folder) => {
      const before = zutf.backend();
      for (const file of realFiles()) {
        const forms = (text, encodings) =>
          encodings.map((name) => [name, run(["iconv", "-f", "utf-8", "-t", name, put(folder, "text", text)]).bytes]);
        const western = readFileSync(file, "utf8").replace(/[^\0-\x7f\xa0-\xff]/g, "");
        for (const group of [forms(readFileSync(file), UNICODE), forms(western, ENCODINGS)]) {
          for (const backend of zutf.backends()) {
            zutf.setBackend(backend);
            for (const [from, src] of group)
              for (const [to, expected] of group) assert.deepEqual(zutf.transcode(src, from, to), expected);
          }
        }
      }
      zutf.setBackend(before);
    }),
  LINUX_ONLY || lacks("iconv", "--version"),
);

test("results beyond the scratch buffer are exact, and own their memory", () => {
  for (const copies of [0, 1, 50, 300]) {
    const [src, expected] = ["utf-8", "utf-32be"].map((encoding) =>
      concat(...Array(copies).fill(bytesOf(SAMPLE, encoding))),
    );
    const first = zutf.transcode(src, "utf-8", "utf-32be");
    const repaired = zutf.transcode(concat(src, hex("80 f0 9f")), "utf-8", "utf-32be", MODES[1]);
    assert.deepEqual(new Uint8Array(first.buffer), expected);
    assert.deepEqual(new Uint8Array(repaired.buffer), concat(expected, hex("0000fffd 0000fffd")));
    assert.throws(() => zutf.transcode(concat(src, hex("80"), src), "utf-8", "utf-32be"), { offset: src.length });
  }
});

test("the bom option concerns the first character only", () => {
  for (const from of UNICODE) {
    for (const to of UNICODE) {
      for (const [text, stripped] of [
        ["", ""],
        ["\ufeff", ""],
        ["k\ufeff", "k\ufeff"],
        ["\ufeff\ufeffk", "\ufeffk"],
      ]) {
        for (const [bom, expected] of [
          [undefined, text],
          ["keep", text],
          ["strip", stripped],
          ["add", `\ufeff${stripped}`],
        ] as const) {
          const src = bytesOf(text, from);
          assert.deepEqual(zutf.transcode(src, from, to, { bom }), bytesOf(expected, to));
          assert.equal(zutf.transcodedLength(src, from, to, { bom }), bytesOf(expected, to).length);
          assert.equal(
            zutf.transcodeInto(src, new Uint8Array(16), from, to, { bom }).produced,
            bytesOf(text, to).length,
          );
          assert.deepEqual(zutf.encode(text, to, { bom }), bytesOf(expected, to));
          assert.equal(zutf.decode(src, from, { bom }), bom ? expected : stripped);
        }
      }
    }
  }
  assert.deepEqual(zutf.transcode(hex("efbbbf e9 80 80").subarray(0, 3), "utf-8", "latin1", { bom: "strip" }), hex(""));
  assert.throws(() => zutf.transcode(hex("efbbbf ff"), "utf-8", "utf-8", { bom: "strip" }), { offset: 3 });
});

test("an error names the cause, the offset and the bytes", () => {
  const messageOf = (bytes, from, to = "utf-8") => {
    try {
      return zutf.transcode(hex(bytes), from, to);
    } catch (error) {
      assert.ok(error instanceof zutf.TranscodeError && error instanceof TypeError);
      return error.message;
    }
  };
  assert.equal(
    messageOf("6b c1 81 6d", "utf-8"),
    "invalid utf-8 at offset 1: an overlong encoding (overlong; bytes C1 81)",
  );
  assert.equal(
    messageOf("00 6b d8 3e 00 6d", "utf-16be"),
    "invalid utf-16be at offset 2: an unpaired surrogate (surrogate; bytes D8 3E 00 6D)",
  );
  assert.equal(
    messageOf("e2 82", "utf-8"),
    "invalid utf-8 at offset 0: the input ends inside a character (incomplete; bytes E2 82)",
  );
  assert.equal(
    messageOf("80", "windows-1252", "latin1"),
    "cannot convert windows-1252 at offset 0: latin1 has no U+20AC (unmappable; bytes 80)",
  );
});

test("isValid reads all of an array, and no more, whatever its size or `length`", () => {
  for (const size of [1, 4096, 4097, 200_000]) {
    const text = new Uint8Array(size + 1).fill(0x6b).fill(0xff, size);
    for (const claimed of [0, 1, size, 2 ** 31]) {
      const [good, bad] = [text.subarray(0, size), text.subarray(1)];
      for (const view of [good, bad]) Object.defineProperty(view, "length", { value: claimed });
      assert.deepEqual([zutf.isValid(good, "utf-8"), zutf.isValid(bad, "utf-8")], [true, false]);
    }
    structuredClone(text.buffer, { transfer: [text.buffer] });
    assert.equal(zutf.isValid(text, "utf-8"), true);
  }
});
