import assert from "node:assert/strict";
import { inFolder, put, run, SELF, test } from "../support/helpers.ts";

// A process of its own, so that no other test's garbage counts.
const SCRIPT = `
import process from "node:process";
import * as zutf from "zutf";
const [text, units, bytes] = ["привет, 世界".repeat(4), new Uint16Array(64), new Uint8Array(200)];
const src = zutf.encode(text);
function tenCalls() {
  for (let turn = 0; turn < 2; turn++) {
    zutf.utf8ToUtf16Into(src, units);
    zutf.utf16ToUtf8Into(units, bytes);
    zutf.validate(src, "utf-8");
  }
  zutf.transcodeInto(src, bytes, "utf-8", "utf-32be");
  zutf.encodeInto(text, bytes, "utf-16be");
  zutf.decode(units, "utf-16le");
  zutf.transcode(src, "utf-8", "latin1", { errors: "replace" });
}
for (let turn = 0; turn < 200_000; turn++) tenCalls();
const before = process.memoryUsage().rss;
for (let turn = 0; turn < 1_000_000; turn++) tenCalls();
console.log((process.memoryUsage().rss - before) / 2 ** 20);
`;

test("memory stays flat over ten million calls", () =>
  inFolder((folder) => {
    const { stdout, stderr } = run([...SELF, put(folder, "main.mjs", SCRIPT)]);
    // A leak of four bytes a call would exceed this.
    assert.ok(Number.parseFloat(stdout) < 36, `it grew by ${stdout} MiB ${stderr}`);
  }));
