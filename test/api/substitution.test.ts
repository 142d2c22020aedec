/** Substitutes are remembered from call to call, and no call may get the answers of another. */

import assert from "node:assert/strict";
import { decode, encode, findProblems, transcode } from "zutf";
import { hex, test } from "../support/helpers.ts";
import { outcomeOf } from "../support/jobs.ts";

/** Each is tried after each, on a string and on bytes. The second character finds the first one's answer. */
function assertKeptApart(character: string, to: string, cases) {
  const text = character.repeat(2);
  const routes = [(options) => encode(text, to, options), (options) => transcode(encode(text), "utf-8", to, options)];
  for (const route of routes)
    for (const before of cases)
      for (const [options, expected] of cases.flatMap((each) => [before, each])) {
        const { output, error } = outcomeOf(() => decode(route(options), to));
        assert.equal(output ?? error[0], expected, `${JSON.stringify(options)} after ${JSON.stringify(before[0])}`);
      }
}

test("calls that differ only in `errors` do not share answers", () => {
  assertKeptApart("中", "latin1", [
    [{ substitute: "translit", errors: "replace" }, "??"],
    [{ substitute: "translit", errors: "skip" }, ""],
    [{ substitute: "translit" }, "unmappable"],
  ]);
});

test("calls that differ only in `roundTrip` do not share answers", () => {
  // Its first spelling is a minus sign, which Shift_JIS has only as a look-alike.
  assertKeptApart("⁻", "shift_jis", [
    [{ substitute: "translit", errors: "replace" }, "－－"],
    [{ substitute: "translit", errors: "replace", roundTrip: true }, "--"],
  ]);
});

test("calls that differ only in `replacement` do not share answers", () => {
  assertKeptApart("中", "latin1", [
    [{ errors: "replace", replacement: "a" }, "aa"],
    [{ errors: "replace", replacement: "b" }, "bb"],
    [{ errors: "replace", replacement: "" }, ""],
  ]);
});

test("the answers of long ago do not come back after thousands of other options", () => {
  const characters = Array.from({ length: 4000 }, (_, index) => String.fromCharCode(0x4e00 + index));
  const written = (text, replacement) => decode(encode(text, "ascii", { errors: "replace", replacement }));
  assert.equal(written(characters.join(""), "x"), "x".repeat(characters.length));
  for (const [index, character] of characters.entries()) assert.equal(written(character, `${index}`), `${index}`);
});

test('ill-formed bytes under "translit" are refused, replaced or skipped', () => {
  const written = (options) =>
    decode(transcode(hex("65 cc81 ff e282ac"), "utf-8", "latin1", { substitute: "translit", ...options }), "latin1");
  assert.throws(() => written({}), { kind: "out-of-range", offset: 3 });
  assert.equal(written({ errors: "replace" }), "é?EUR");
  assert.equal(written({ errors: "replace", replacement: "<>" }), "é<>EUR");
  assert.equal(written({ errors: "skip" }), "éEUR");
});

test("decode writes the `replacement`", () => {
  assert.equal(decode(hex("61 ff c3a9 e282"), "utf-8", { errors: "replace", replacement: "〓" }), "a〓é〓");
});

test('findProblems reads "auto" as the detector names it', () => {
  const src = encode("ok\n5 €", "utf-16be", { bom: "add" });
  assert.deepEqual(
    [...findProblems(src, { from: "auto", to: "latin1" })],
    [{ kind: "unmappable", offset: 12, length: 2, line: 2, column: 3, character: "€" }],
  );
});
