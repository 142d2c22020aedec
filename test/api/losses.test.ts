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
