/** The stand-in is as safe as iconv-lite: it shares no memory, holds nothing back, and survives any sender. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import real from "iconv-lite";
import ours from "zutf/iconv-lite";
import { IS_BRIEF, inFolder, put, RUNTIME, run, SELF, test } from "../support/helpers.ts";

test("a result has a buffer of its own wherever iconv-lite's has", () => {
  for (const name of ["cp1251", "latin1", "koi8-r", "sjis", "gb18030", "big5", "utf32le", "cesu8", "utf7imap"])
    for (const count of [1, 20, 100, 1500, 40_000])
      for (const text of ["да".repeat(count), "д🦊".repeat(count)])
        for (const bytes of [ours.encode(text, name), ours.getEncoder(name).write(text)]) {
          assert.equal(bytes.byteOffset, 0, `${name}, ${count}`);
          assert.ok(
            new Uint8Array(bytes.buffer, bytes.length).every((byte) => byte === 0),
            `${name}, ${count}`,
          );
        }
});

test("an encoder holds back no more than a character", () => {
  for (const [name, first, chunk] of [
    ["utf7imap", "é", "ééé"],
    ["big5", "ê", "\udc00\udc00"],
  ]) {
    const encoder = ours.getEncoder(name);
    const parts = [first, ...Array(50).fill(chunk)].map((text) => encoder.write(text));
    const rest = encoder.end() ?? Buffer.alloc(0);
    assert.ok(rest.length <= 4, name);
    assert.deepEqual(Buffer.concat([...parts, rest]), real.encode(first + chunk.repeat(50), name));
  }
});

const FLOOD = `
import { Buffer } from "node:buffer";
import process from "node:process";
const { default: iconv } = await import(process.argv[2]);
const before = process.resourceUsage().maxRSS;
let length = 0;
for (const name of process.argv.slice(3))
  for (const pattern of ["ff", "2b2d", "262d", "8130", "00"]) length += iconv.decode(Buffer.alloc(1e7, pattern, "hex"), name).length;
console.log(length, process.resourceUsage().maxRSS - before);`;

test(
  "ten megabytes of damage fit a small heap, and at most twice iconv-lite's memory",
  () =>
    inFolder((folder) => {
      const script = put(folder, "flood.mjs", FLOOD);
      for (const names of [
        ["utf7", "utf7imap"],
        ["gb18030", "sjis", "cp1252", "cesu8", "utf32", "utf16"],
      ]) {
        const [actual, expected] = [
          ["--max-old-space-size=256", script, "zutf/iconv-lite"],
          [script, "iconv-lite"],
        ].map((words) =>
          run([...SELF, ...words, ...names])
            .stdout.split(" ")
            .map(Number),
        );
        assert.ok(actual[0] > 0 && actual[0] === expected[0] && actual[1] <= 2 * expected[1], `${actual}; ${expected}`);
      }
    }),
  (RUNTIME !== "node" || IS_BRIEF) && "the heap's limit is tried on the pinned Node.js",
);

test("aliases with options, copied entries, encodingName, and the functions of 0.4", () => {
  const [actual, expected] = [ours, real].map((iconv) => {
    iconv.encodingExists("ascii");
    class Own {
      constructor(options) {
        Object.assign(this, options);
      }
    }
    const { cp866, gbk } = iconv.encodings;
    const added = {
      typed: { type: "win1251" },
      copied: cp866,
      wide: gbk,
      family: Own,
      member: { type: "family", size: 2 },
    };
    Object.assign(iconv.encodings, added);
    const { encodingName, size } = iconv.getCodec("member");
    const results = [
      ...["typed", "copied", "wide"].map((name) => iconv.decode(Buffer.of(0xd6, 0xd0), name)),
      [encodingName, size, iconv.getCodec("Shift_JIS").encodingName],
    ];
    for (const name of Object.keys(added)) delete iconv.encodings[name];
    return results;
  });
  assert.deepEqual(actual, expected);
  assert.deepEqual([typeof ours.extendNodeEncodings, ours.undoExtendNodeEncodings()], ["function", undefined]);
});

test("only in Big5 does a letter wait for its accent", () => {
  for (const name of ["eucjp", "gb18030", "big5hkscs"])
    assert.deepEqual(ours.encode("ê\udd8aÊ\ud83e", name), real.encode("ê\udd8aÊ\ud83e", name), name);
});
