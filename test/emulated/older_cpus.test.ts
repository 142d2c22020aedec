/** Bun and Deno on emulated CPUs that lack AVX-512, or AVX altogether. */

import assert from "node:assert/strict";
import { BUN, DENO, inFolder, put, run, test } from "../support/helpers.ts";

const SCRIPT = `
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as zutf from "zutf";
import { bytesOf, ENCODINGS, oracle } from "../../../test/support/oracle.ts";
const text = readFileSync("examples/multilingual.txt", "utf8").slice(1200, 1900);
for (const from of ENCODINGS) {
  const src = bytesOf(text, from);
  src[src.length >> 1] = 0xdc;
  for (const to of ENCODINGS) {
    const expected = oracle(src, from, to, { errors: "replace" }).output;
    assert.deepEqual(zutf.transcode(src, from, to, { errors: "replace" }), expected);
    assert.equal(zutf.transcodedLength(src, from, to, { errors: "replace" }), expected.length);
  }
}
assert.equal(zutf.decode(zutf.encode(text)), text);
assert.throws(() => zutf.setBackend("avx512"), /this CPU cannot run/);
console.log(zutf.backend(), "of", zutf.backends().join());`;

for (const [cpu, expected] of [
  ["Haswell", "avx2 of avx2,scalar\n"],
  ["Nehalem", "scalar of scalar\n"],
]) {
  for (const [name, ...runtime] of [
    ["Bun", BUN],
    ["Deno", DENO, "run", "-A"],
  ]) {
    test(`${name} on ${cpu}`, () =>
      inFolder((folder) => {
        const { stdout, stderr } = run(["qemu-x86_64", "-cpu", cpu, ...runtime, put(folder, "main.ts", SCRIPT)], {
          env: { ZUTF_BACKEND: "" },
        });
        assert.equal(stdout, expected, stderr);
      }));
  }
}
