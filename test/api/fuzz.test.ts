/** The TypeScript API under fast-check. `npm run fuzz` sets a seed and a duration; `npm test` runs a fixed slice. */

import assert from "node:assert/strict";
import process from "node:process";
import fc from "fast-check";
import * as zutf from "zutf";
import * as web from "zutf/web";
import { CANNOT_RESIZE, concat, detach, hex, test } from "../support/helpers.ts";
import { bytesOf, ENCODINGS, oracle, stringOf, unitsOf } from "../support/oracle.ts";
import { whileRewritten } from "../support/rewriter.ts";

const PROPERTIES = 5;
const seconds = Number(process.env.ZUTF_FUZZ_SECONDS ?? 0) / PROPERTIES;
const seed = Number(process.env.ZUTF_FUZZ_SEED ?? 1);

function check(property): void {
  const [before, end] = [zutf.backend(), performance.now() + 1000 * seconds];
  let batches = 0;
  do {
    zutf.setBackend(zutf.backends()[batches % zutf.backends().length]);
    fc.assert(property, { seed: seed + batches++, numRuns: 400 });
  } while (performance.now() < end);
  zutf.setBackend(before);
  if (seconds > 0) console.log(`${400 * batches} runs from seed ${seed}`);
}

const encoding = fc.constantFrom(...ENCODINGS);
const mode = fc.record(
  { errors: fc.constantFrom("strict", "replace", "skip"), stream: fc.boolean() },
  { requiredKeys: [] },
);
const unit = fc.oneof(
  fc.string({ unit: "binary", maxLength: 3 }),
  fc.constantFrom("k", "é", "€", "Ж", "中", "🦊", "\ufeff", "\ud83e", "\udd8a", "\0"),
);
const text = fc
  .array(fc.tuple(unit, fc.constantFrom(1, 1, 1, 7, 40, 300)), { maxLength: 6 })
  .map((runs) => runs.map(([run, count]) => run.repeat(count)).join(""));
const content = fc
  .array(
    fc.oneof(
      fc.uint8Array({ maxLength: 5 }),
      fc.tuple(text, encoding).map((pair) => bytesOf(...pair)),
    ),
    { maxLength: 3 },
  )
  .map((parts) => concat(...parts));

/** Bytes in some kind of container, and the bytes that the container then counts as holding. */
const container = fc
  .record({
    kind: fc.constantFrom("plain", "shared", ...(CANNOT_RESIZE ? [] : ["resizable", "shrunk"]), "detached"),
    View: fc.constantFrom(Uint8Array, Int8Array, Uint16Array, Float32Array, DataView),
    offset: fc.nat(3),
  })
  .map(({ kind, View, offset }) => (bytes: Uint8Array) => {
    const size = View.BYTES_PER_ELEMENT ?? 1;
    const [start, length] = [offset * size, bytes.length - (bytes.length % size)];
    const total = start + length + 8;
    const buffer =
      kind === "shared"
        ? new SharedArrayBuffer(total)
        : new ArrayBuffer(total, kind === "plain" || CANNOT_RESIZE ? undefined : { maxByteLength: total });
    new Uint8Array(buffer).fill(0xa5).set(bytes.subarray(0, length), start);
    const view = new View(buffer, start, length / size);
    if (kind === "shrunk") buffer.resize(0);
    if (kind === "detached") detach(buffer);
    const isGone = kind === "shrunk" || kind === "detached";
    return {
      view,
      held: isGone ? hex("") : bytes.subarray(0, length),
      around: () => (isGone ? hex("") : new Uint8Array(buffer).slice(start)),
    };
  });

/** The bytes that its counts go by. */
const unitOf = ({ view }, encoding: string) => (view instanceof Uint16Array && /16/.test(encoding) ? 2 : 1);

function assertWritten(dst, output: Uint8Array): void {
  const all = dst.around();
  assert.deepEqual(all, concat(output, new Uint8Array(all.length - output.length).fill(0xa5)));
}

test("fuzz: bytes in any container", () =>
  check(
    fc.property(
      content,
      container,
      container,
      fc.nat(3000),
      encoding,
      encoding,
      mode,
      (bytes, holdSrc, holdDst, room, from, to, options) => {
        const [src, dst] = [holdSrc(bytes), holdDst(new Uint8Array(room).fill(0xa5))];
        const { result, output } = oracle(src.held, from, to, options, dst.held.length);
        const counts = { consumed: result.consumed / unitOf(src, from), produced: result.produced / unitOf(dst, to) };
        assert.deepEqual(zutf.transcodeInto(src.view, dst.view, from, to, options), { ...result, ...counts });
        assertWritten(dst, output);
        const decoded = oracle(src.held, from, "utf-16le", options);
        const decode = () => zutf.decode(src.view, from, { ...options, bom: "keep" });
        if (decoded.result.status === "ok") assert.equal(decode(), stringOf(decoded.output));
        else assert.throws(decode, { offset: decoded.result.consumed / unitOf(src, from) });
      },
    ),
  ));

test("fuzz: strings into any container", () =>
  check(
    fc.property(
      text,
      container,
      fc.nat(2000),
      fc.oneof(fc.constant("utf-8"), encoding),
      mode,
      (string, hold, room, to, options) => {
        const dst = hold(new Uint8Array(room).fill(0xa5));
        const { result, output } = oracle(unitsOf(string), "utf-16le", to, options, dst.held.length);
        assert.deepEqual(zutf.encodeInto(string, dst.view, to, options), {
          ...result,
          consumed: result.consumed / 2,
          produced: result.produced / unitOf(dst, to),
        });
        assertWritten(dst, output);
      },
    ),
  ));

test("fuzz: any chunking", () =>
  check(
    fc.property(
      content,
      fc.integer({ min: 1, max: 700 }),
      fc.oneof(encoding, fc.constant("auto")),
      fc.constantFrom("keep", "strip", "add"),
      (bytes, size, from, bom) => {
        const attempt = (call) => {
          try {
            return call();
          } catch (error) {
            assert.ok(error instanceof zutf.TranscodeError && from === "auto");
            return error.offset;
          }
        };
        const transcoder = new zutf.Transcoder(from, "utf-16be", { errors: "replace", bom });
        const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
          bytes.subarray(index * size, (index + 1) * size),
        );
        assert.deepEqual(
          attempt(() => concat(...chunks.map((chunk) => transcoder.push(chunk)), transcoder.finish())),
          attempt(() => zutf.transcode(bytes, from, "utf-16be", { errors: "replace", bom })),
        );
      },
    ),
  ));

test("fuzz: any arguments at all give a result, a TypeError or a RangeError", () => {
  const calls = [
    ...Object.entries(zutf).flatMap(([name, value]) => (/^[a-z]/.test(name) && name !== "setBackend" ? [value] : [])),
    (from, to, options, chunk) => new zutf.Transcoder(from, to, options).push(chunk),
    (from, options, chunk) => new zutf.Decoder(from, options).push(chunk),
    (input, options) => new web.TextDecoder().decode(input, options),
    (source, destination) => new web.TextEncoder().encodeInto(source, destination),
  ];
  const view = fc.tuple(content, container).map(([bytes, hold]) => hold(bytes).view);
  const anything = fc.anything({
    withBigInt: true,
    withBoxedValues: true,
    withTypedArray: true,
    withNullPrototype: true,
    maxDepth: 1,
  });
  const argument = fc.oneof(
    view,
    view,
    encoding,
    encoding,
    mode,
    text,
    anything,
    fc.constantFrom(undefined, "auto", "utf-16", [0, 1], ["k"], Symbol.iterator, Object.create(Uint8Array.prototype)),
  );
  check(
    fc.property(fc.constantFrom(...calls), fc.array(argument, { maxLength: 5 }), (call, values) => {
      try {
        call(...values);
      } catch (error) {
        assert.ok(error instanceof TypeError || error instanceof RangeError, error);
      }
    }),
  );
});

test("fuzz: a worker rewrites the input", () =>
  whileRewritten(3000, (shared) =>
    check(
      fc.property(fc.nat(3000), fc.nat(6000), encoding, encoding, (length, room, from, to) => {
        const src = shared.subarray(0, length);
        const area = new Uint8Array(room + 256).fill(0xa5);
        const { consumed, produced } = zutf.transcodeInto(src, area.subarray(0, room), from, to, { errors: "replace" });
        assert.ok(consumed <= length && produced <= room && area.subarray(room).every((byte) => byte === 0xa5));
        assert.ok(zutf.decode(src, from, { errors: "replace" }).length <= length);
        assert.ok(zutf.decode(src, "utf-8", { errors: "replace" }).length <= length);
      }),
    ),
  ));
