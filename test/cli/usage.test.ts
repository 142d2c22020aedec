/** The command, under the runtime that runs the tests. */

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { setTimeout as delay } from "node:timers/promises";
import { backend } from "zutf";
import { COMMAND, QUOTED, zutf } from "../support/command.ts";
import { concat, hex, inFolder, LINUX_ONLY, lacks, put, realFiles, run, SAMPLE, test } from "../support/helpers.ts";
import { bytesOf } from "../support/oracle.ts";

const POSIX_ONLY = process.platform === "win32" && "needs POSIX";
const utf8 = (text: string) => bytesOf(text, "utf-8");
const contentOf = (path: string) => new Uint8Array(readFileSync(path));

test(
  "it gives iconv's bytes",
  () => {
    for (const name of [
      "UTF-16",
      "UTF-16BE",
      "utf32",
      "UTF-32LE",
      "ISO-8859-1//IGNORE",
      "CP1252//IGNORE",
      "ASCII//IGNORE",
    ]) {
      const [flags, files] = [
        ["-f", "UTF8", "-t", name],
        [...realFiles(), realFiles()[0]],
      ];
      const args = [...flags, ...files];
      // glibc's //IGNORE stops at the first file that needs it; its -c does not.
      // Each file is given on its own, since glibc 2.36 writes a BOM for each, and 2.39 one for all.
      const expected = new Uint8Array(files.flatMap((file) => [...run(["iconv", "-c", ...flags, file]).bytes]));
      assert.deepEqual(zutf(args).bytes, expected, name);
      const back = [`--from-code=${name.split("/")[0]}`, "--to-code", "UTF-8"];
      assert.deepEqual(zutf(back, expected).bytes, run(["iconv", ...back], { input: expected }).bytes, name);
    }
  },
  LINUX_ONLY || lacks("iconv", "--version"),
);

test("files as people save them become UTF-8", () => {
  const text = SAMPLE.replaceAll("\n", "\r\n");
  for (const [encoding, bom] of [
    ["utf-16le", "\ufeff"],
    ["utf-16le", ""],
    ["utf-16be", "\ufeff"],
    ["utf-8", "\ufeff"],
    ["utf-32le", ""],
  ]) {
    assert.equal(zutf("", bytesOf(bom + text, encoding)).stdout, text);
  }
  for (const bytes of ["", "ff fe", "ef bb bf"])
    assert.deepEqual(zutf("", hex(bytes)), { status: 0, bytes: hex(""), stdout: "", stderr: "" });
});

test("it never writes mojibake silently", () => {
  const legacy = zutf("--replace", bytesOf("a,b\r\ncafé,1\r\n", "windows-1252"));
  assert.equal(legacy.status, 1);
  assert.match(legacy.stderr, /cannot detect.*byte offset 8, line 2, column 4.*-f: try CP1252/);
  assert.match(zutf("", bytesOf("привет", "utf-16le")).stderr, /cannot detect.*UTF-16 without a byte order mark/);
  assert.match(
    zutf("-f latin1", utf8("\ufeffé")).stderr,
    /warning: it is read as latin1, but its byte order mark says utf-8/,
  );
  assert.match(zutf("-f utf-16", bytesOf("some text", "utf-16be")).stderr, /warning: .*zero bytes suggest utf-16be/);
  assert.match(zutf("-f utf-8", hex("ff fe 6b 00")).stderr, /invalid utf-8 .*byte order mark says utf-16le/);
});

test("an error names the file, the place, the bytes and the cause", () =>
  inFolder((folder) => {
    const head = `${"первая строка\n".repeat(20_000)}${"é🦊".repeat(50_000)}`;
    put(folder, "bad.txt", concat(utf8(head), hex("c1 81")));
    const { status, stdout, stderr } = zutf("-f utf-8 bad.txt", undefined, folder);
    assert.equal(
      stderr,
      "zutf: bad.txt: invalid utf-8 at byte offset 820000, line 20001, column 100001: an overlong encoding (overlong; bytes C1 81)\n",
    );
    assert.ok(status === 1 && stdout === head);
    assert.match(
      zutf("", hex("fe ff 00 6b d8 3e")).stderr,
      /\(standard input\): invalid utf-16be at byte offset 4, line 1, column 2: the input ends inside/,
    );
    assert.match(zutf("-t ascii", utf8("k\né")).stderr, /line 2, column 1: ascii has no U\+00E9/);
  }));

test("-c, --replace and --bom", () => {
  const cases = [
    ["-c -f utf-8 -t latin1", "6b ff e2 82 ac 6d", "6b 6d"],
    ["--replace -f utf-8", "6b ff e2", "6b efbfbd efbfbd"],
    ["--replace -f ascii -t ascii", "6b e9", "6b 3f"],
    ["--bom add", "efbbbf 6b", "efbbbf 6b"],
    ["--bom keep -t utf-16be", "efbbbf 6b", "feff 006b"],
    ["--bom strip -f utf-8 -t utf-16", "efbbbf 6b", "6b00"],
    ["-f utf-16 -t utf-16", "feff 006b", "fffe 6b00"],
    ["-t utf-16", "", ""],
  ];
  for (const [args, input, expected] of cases) {
    const { status, bytes, stderr } = zutf(`-s ${args}`, hex(input));
    assert.deepEqual([status, bytes, stderr], [0, hex(expected), ""], args);
  }
});

test("bad usage exits with 2", () => {
  for (const args of [
    "--frobnicate",
    "-f",
    "-f klingon",
    "-t auto",
    "-t utf-8//TRANSMUTE",
    "--bom maybe",
    "-c --replace",
    "--json",
    "detect -t utf-8",
    "--bom add -t latin1",
    "no-such-file",
    "src",
  ]) {
    const { status, stderr } = zutf(args);
    assert.ok(status === 2 && /^zutf: .+\n(Try 'zutf --help'\.\n)?$/.test(stderr), `${args}: ${status} ${stderr}`);
  }
});

test("--help, --list and --version", () => {
  assert.match(zutf("--help").stdout, /^Usage: zutf/);
  assert.match(zutf("-l").stdout, /^WINDOWS-1252 CP1252/m);
  assert.equal(
    zutf("--version").stdout,
    `zutf ${JSON.parse(readFileSync("package.json", "utf8")).version} (backend ${backend()})\n`,
  );
});

test("check and detect report on every file", () =>
  inFolder((folder) => {
    put(folder, "wide", hex("ff fe 6b 00"));
    put(folder, "legacy", hex("0a e9 6b"));
    const detected = zutf("detect wide legacy", undefined, folder);
    assert.equal(detected.status, 1);
    assert.match(detected.stdout, /^wide: utf-16le with BOM\nlegacy: unknown; cannot detect/);
    assert.deepEqual(JSON.parse(zutf("detect --json wide", undefined, folder).stdout), [
      { file: "wide", encoding: "utf-16le", bomLength: 2 },
    ]);
    assert.equal(zutf("check -f cp1252 legacy", undefined, folder).stdout, "legacy: valid windows-1252\n");
    const checked = zutf("check --json wide legacy missing", undefined, folder);
    const [good, bad, missing] = JSON.parse(checked.stdout);
    assert.deepEqual([checked.status, good.valid, bad.valid, missing.error.kind], [2, true, false, "unreadable"]);
    assert.deepEqual(
      { ...bad.error, message: "" },
      { message: "", kind: "missing-continuation", offset: 1, line: 2, column: 1 },
    );
  }));

test("-o may name the input, and changes nothing on failure", () =>
  inFolder((folder) => {
    const file = put(folder, "text", SAMPLE.repeat(100));
    assert.equal(zutf("-t utf-16be -o text text", undefined, folder).status, 0);
    const converted = concat(...Array(100).fill(bytesOf(SAMPLE, "utf-16be")));
    assert.deepEqual(contentOf(file), converted);
    for (const output of ["text", "new"]) assert.equal(zutf(`-f utf-8 -o ${output}`, hex("6b ff"), folder).status, 1);
    assert.deepEqual([readdirSync(folder), contentOf(file)], [["text"], converted]);
  }));

test(
  "-o keeps modes, and writes through links and devices",
  () =>
    inFolder((folder) => {
      chmodSync(put(folder, "real", "old"), 0o640);
      for (const target of ["real", "absent"]) {
        symlinkSync(target, join(folder, `to-${target}`));
        assert.equal(zutf(`-o to-${target}`, utf8("new"), folder).status, 0);
        assert.deepEqual(
          [lstatSync(join(folder, `to-${target}`)).isSymbolicLink(), contentOf(join(folder, target))],
          [true, utf8("new")],
        );
      }
      assert.equal(statSync(join(folder, "real")).mode & 0o777, 0o640);
      assert.equal(zutf("-o /dev/stdout", utf8("k")).stdout, "k");
      assert.deepEqual([zutf("-o /dev/null", utf8("k")).status, statSync("/dev/null").isCharacterDevice()], [0, true]);
      assert.match(run(["sh", "-c", `${QUOTED} real >> real`], { cwd: folder }).stderr, /is also the output/);
    }),
  POSIX_ONLY,
);

test(
  "an interrupted -o leaves nothing behind",
  () =>
    inFolder(async (folder) => {
      const child = spawn(COMMAND[0], [...COMMAND.slice(1), "-o", "out"], { cwd: folder });
      for (let waited = 0; waited < 1000 && readdirSync(folder).length === 0; waited++) await delay(20);
      assert.equal(readdirSync(folder).length, 1);
      child.kill("SIGTERM");
      await once(child, "close");
      assert.deepEqual(readdirSync(folder), []);
    }),
  POSIX_ONLY,
);

test(
  "a closed pipe is quiet, and a full disk is an error",
  () =>
    inFolder((folder) => {
      put(folder, "big", SAMPLE.repeat(1000));
      const piped = run(["sh", "-c", `(${QUOTED} big; echo "status $?" >&2) | head -c 5`], { cwd: folder });
      assert.deepEqual([piped.stdout, piped.stderr], ["A fox", "status 0\n"]);
      const full = run(["sh", "-c", `${QUOTED} big > /dev/full`], { cwd: folder });
      assert.deepEqual(
        [full.status, full.stderr],
        [2, "zutf: cannot write standard output: no space left on device\n"],
      );
    }),
  LINUX_ONLY,
);

test(
  "a long job shows progress on a terminal",
  () => {
    const job = `(printf first; sleep 2; printf second) | ${QUOTED} -f utf-8 -o /dev/null`;
    assert.match(run(["script", "-qec", job, "/dev/null"]).stdout, /zutf: \(standard input\): 0\.0 MiB/);
  },
  LINUX_ONLY || lacks("script", "--version"),
);

test("file names are printed as inert text", () => {
  const name = "a\x1b[2J\n\u202e\x9b";
  for (const args of [[name], ["check", name], ["detect", "--json", name], [`--${name}`]]) {
    const { stdout, stderr } = zutf(args);
    assert.ok(
      (stdout + stderr).includes("a\\u001b[2J") && !/[^\n -~]/.test(stdout + stderr),
      JSON.stringify(stdout + stderr),
    );
  }
});

test("several files joined in ISO-2022-JP can be read again, and WTF-8's lone surrogates pass the check", () =>
  inFolder((folder) => {
    const joined = zutf(["-t", "iso-2022-jp", put(folder, "a", "日"), put(folder, "b", "本")]).bytes;
    assert.equal(zutf(["-f", "iso-2022-jp", put(folder, "joined", joined)]).stdout, "日本");
    assert.equal(zutf(["check", "-f", "wtf-8", put(folder, "lone", hex("eda080"))]).status, 0);
  }));
