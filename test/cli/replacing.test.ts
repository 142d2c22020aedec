/** `-i` and `--dry-run` where the file system, or another program, does the unexpected. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, linkSync, readdirSync, readFileSync } from "node:fs";
import process from "node:process";
import { setTimeout as delay } from "node:timers/promises";
import { COMMAND, QUOTED, zutf } from "../support/command.ts";
import { hex, inFolder, LINUX_ONLY, lacks, put, RUNTIME, run, test } from "../support/helpers.ts";

const LEGACY = Buffer.from("café au lait\n", "latin1");
const shell = (script: string, cwd: string) => run(["sh"], { input: script, cwd });

/** Runs the command after `patch` has changed `fs`. */
function patched(folder: string, patch: string, args: string[], env = {}) {
  const start = `const fs = process.getBuiltinModule?.("node:fs") ?? (await import("node:fs")).default;
    ${patch};
    await import(${JSON.stringify(COMMAND.at(-1))});`;
  return run([...COMMAND.slice(0, -1), put(folder, "start.mjs", start), ...args], { cwd: folder, env });
}

test(
  "a file that another program appends to meanwhile is left alone, even with --force",
  () =>
    inFolder((folder) => {
      // The first sync is that of the new text; the second, where it is copied, that of the backup.
      for (const [args, sync, env] of [
        ["-i log", 1, {}],
        ["-o log log", 1, {}],
        ["-i log", 2, { ZUTF_BACKEND: "wasm" }],
      ]) {
        const file = put(folder, "log", LEGACY);
        const patch = `const { fsyncSync } = fs; let count = 0;
        fs.fsyncSync = (fd) => { if (++count === ${sync}) fs.appendFileSync("log", "new\\n"); fsyncSync(fd); }`;
        const { status, stderr } = patched(folder, patch, `--force -f CP1252 ${args}`.split(" "), env);
        assert.match(stderr, /another program has changed it/);
        assert.deepEqual(
          [status, readFileSync(file, "latin1"), readdirSync(folder).length],
          [2, "café au lait\nnew\n", 2],
        );
      }
    }),
  LINUX_ONLY,
);

test(
  "an input is judged where stat and fstat disagree, or give no inode",
  () =>
    inFolder((folder) => {
      const file = put(folder, "text", "Zoë Köln\n");
      for (const [names, ino] of [
        ['["fstatSync"]', 7],
        ['["fstatSync", "statSync"]', 0],
      ])
        for (const args of [["-i"], ["-o", "./text"]]) {
          const patch = `for (const name of ${names}) {
          const real = fs[name];
          fs[name] = (...args) => { const stats = real(...args); if (stats) stats.ino = ${ino}; return stats; };
        }`;
          assert.match(patched(folder, patch, ["-f", "CP1252", ...args, "text"]).stderr, /not replaced/);
          assert.equal(readFileSync(file, "utf8"), "Zoë Köln\n");
        }
    }),
  LINUX_ONLY,
);

test("the dry run and the summary say that a BOM goes", () =>
  inFolder((folder) => {
    const file = put(folder, "text", hex("efbbbf 61 0d0a"));
    assert.match(zutf(["-i", "--newline", "crlf", "--dry-run", file]).stdout, /lose the byte order mark.*--bom keep/);
    assert.match(zutf(["-i", "--newline", "crlf", "--bom", "keep", file]).stderr, /1 unchanged, 0 failed\n$/);
    assert.match(zutf(["-i", "--newline", "crlf", file]).stderr, /1 lost the byte order mark.*--bom keep/);
  }));

test(
  "a dry run counts as the real one does, with a second hard link and a read-only file",
  () =>
    inFolder((folder) => {
      linkSync(put(folder, "first", LEGACY), `${folder}/second`);
      chmodSync(put(folder, "shut", LEGACY), 0o444);
      const asUser = process.getuid() === 0 ? ["setpriv", "--bounding-set", "-dac_override"] : [];
      for (const flags of [["--dry-run"], []]) {
        const { stderr } = run([...asUser, ...COMMAND, ...flags, "-if", "CP1252", "first", "second", "first", "shut"], {
          cwd: folder,
        });
        assert.match(stderr, /cannot write shut: permission denied\nzutf: 2 converted, 1 unchanged, 1 failed/);
      }
      assert.equal(readFileSync(`${folder}/second`, "utf8"), "café au lait\n");
    }),
  LINUX_ONLY || lacks("setpriv", "--version"),
);

test(
  "SIGABRT and SIGIO leave no temporary file",
  () =>
    inFolder(async (folder) => {
      for (const signal of ["SIGABRT", "SIGIO"]) {
        const child = spawn("prlimit", ["--core=0", ...COMMAND, "-o", "out"], { cwd: folder });
        const closed = once(child, "close");
        for (let waited = 0; waited < 2000 && readdirSync(folder).length === 0; waited++) await delay(10);
        assert.equal(readdirSync(folder).length, 1);
        run(["sh", "-c", `kill -${signal.slice(3)} ${child.pid}`]);
        await closed;
        assert.deepEqual(readdirSync(folder), [], signal);
      }
    }),
  LINUX_ONLY || lacks("prlimit", "--version"),
);

if (RUNTIME === "node")
  test(
    "SIGPROF is left to the profiler",
    () =>
      inFolder((folder) => {
        const command = QUOTED.replace("' '", "' --cpu-prof '");
        assert.equal(shell(`(sleep 0.5; echo text) | ${command} -o out && cat out`, folder).stdout, "text\n");
      }),
    LINUX_ONLY,
  );

test(
  "after --, a file's name may start with a dash",
  () =>
    inFolder((folder) => {
      put(folder, "-name", "text");
      assert.equal(zutf("-- -name", undefined, folder).stdout, "text");
    }),
  RUNTIME === "bun" && LINUX_ONLY,
);
