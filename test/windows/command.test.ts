/** What the command does only on Windows. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { closeSync, mkdirSync, openSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { backend } from "zutf";
import { zutf } from "../support/command.ts";
import { inFolder, put, test } from "../support/helpers.ts";

const WIDE = Buffer.from("\ufeffZoë\r\n", "utf16le");
const WINDOWS_ONLY = process.platform !== "win32" && "needs Windows";
const inWindowsFolder = (name: string, body) => test(name, () => inFolder(body), WINDOWS_ONLY);

test("native code loads", () => assert.notEqual(backend(), "wasm"), WINDOWS_ONLY);

inWindowsFolder("wildcards are expanded, in any case and in any part of a path", (folder) => {
  mkdirSync(join(folder, "sub"));
  for (const name of ["a.csv", "B.CSV", "ab.txt", "[c].csv", "sub/d.csv"]) put(folder, name, WIDE);
  const matches = (pattern) =>
    JSON.parse(zutf(["detect", "--json", pattern], undefined, folder).stdout).map(({ file }) => file);
  assert.deepEqual(matches("*.csv"), ["B.CSV", "[c].csv", "a.csv"]);
  assert.deepEqual(matches("a?.*"), ["ab.txt"]);
  assert.deepEqual(matches("s*\\*.csv"), ["sub\\d.csv"]);
  assert.deepEqual(matches(join(folder, "*.txt")), [join(folder, "ab.txt")]);
  assert.match(zutf("check *.none", undefined, folder).stderr, /cannot read \*\.none/);
});

inWindowsFolder("NUL is the device", (folder) => {
  put(folder, "in", WIDE);
  for (const name of ["NUL", "nul", "\\\\.\\NUL"]) assert.equal(zutf(["-o", name, "in"], undefined, folder).status, 0);
  assert.deepEqual([zutf("NUL", undefined, folder).status, readdirSync(folder)], [0, ["in"]]);
});

inWindowsFolder("paths may have drive letters", (folder) => {
  const drive = folder.slice(0, 2);
  for (const path of [join(folder, "text"), `${drive}text`, join(folder, "text").replaceAll("\\", "/")]) {
    const file = put(folder, "text", WIDE);
    assert.equal(zutf(["-i", path], undefined, folder).status, 0, path);
    assert.deepEqual([readFileSync(file, "utf8"), readdirSync(folder)], ["Zoë\r\n", ["text"]]);
  }
});

inWindowsFolder(
  "a file that another program holds is converted if that one shares it, and else left whole",
  (folder) => {
    const EXCLUSIVE = 0x10000000;
    for (const flags of ["r", EXCLUSIVE]) {
      const file = put(folder, "text", WIDE);
      const held = openSync(file, flags);
      const { status, stderr } = zutf("-i text", undefined, folder);
      closeSync(held);
      assert.deepEqual([status, readFileSync(file)], flags === "r" ? [0, Buffer.from("Zoë\r\n")] : [2, WIDE], stderr);
      if (flags === EXCLUSIVE) assert.match(stderr, /another program/);
      assert.deepEqual(readdirSync(folder), ["text"]);
    }
  },
);
