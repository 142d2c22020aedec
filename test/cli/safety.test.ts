/** The command loses no file: not to data that is no text, a wrong encoding, a signal or a failing disk. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { setTimeout as delay } from "node:timers/promises";
import { deflateRawSync, gzipSync } from "node:zlib";
import { backend } from "zutf";
import { COMMAND, QUOTED, zutf } from "../support/command.ts";
import { hex, inFolder, LINUX_ONLY, lacks, put, RUNTIME, randomSource, run, SAMPLE, test } from "../support/helpers.ts";

const latin1 = (text: string) => Buffer.from(text, "latin1");
const POSIX_ONLY = process.platform === "win32" && "needs POSIX";
const NEEDS_ROOT = LINUX_ONLY || (process.getuid() !== 0 && "needs root");
const NO_MOUNTS = NEEDS_ROOT || lacks("unshare", "-m", "mount", "-t", "tmpfs", "none", "/mnt");
const NO_STRACE = LINUX_ONLY || lacks("strace", "true");
const [OLD, NEW] = [latin1("café\n".repeat(60_000)), Buffer.from("café\n".repeat(60_000))];
const CONVERT = ["-i", "-f", "CP1252", "text"];
/** On standard input, since Deno rewrites a `sh -c` line that names itself. */
const shell = (script: string, cwd: string, prefix: string[] = []) => run([...prefix, "sh"], { input: script, cwd });

test("a file that is not text is left alone and named, unless forced", () =>
  inFolder((folder) => {
    const random = randomSource(3);
    const noise = Buffer.from(Array.from({ length: 3000 }, () => random(256)));
    const files = {
      gzip: [gzipSync(SAMPLE), /compressed \(gzip\)/],
      png: [Buffer.concat([hex("89504e470d0a1a0a"), latin1("é")]), /a PNG image/],
      zip: [Buffer.concat([hex("504b0304"), deflateRawSync(SAMPLE)]), /ZIP archive/],
      pdf: [latin1("%PDF-1.4\n%âãÏÓ\n"), /a PDF document/],
      noise: [noise, /binary data/],
      tail: [Buffer.concat([OLD, noise]), /binary data/],
      sparse: [latin1("é\0\0\0\0\0\0k\x01\0\0".repeat(99)), /binary data/],
    };
    for (const [name, [bytes]] of Object.entries(files)) put(folder, name, bytes);
    for (const choice of ["--fallback CP1252", "-f CP1252", "-c -f UTF-8"]) {
      const { status, stderr } = zutf(`-i ${choice} ${Object.keys(files).join(" ")}`, undefined, folder);
      assert.equal(status, 1);
      for (const [name, [bytes, kind]] of Object.entries(files)) {
        assert.match(stderr, new RegExp(`${name}: .*not text: .*${kind.source}`), choice);
        assert.ok(bytes.equals(readFileSync(join(folder, name))), name);
      }
    }
    assert.match(zutf("-f CP1252 -o png png", undefined, folder).stderr, /not replaced: .*PNG.*--force/);
    assert.match(zutf("gzip", undefined, folder).stderr, /^zutf: gzip: it is not text: it is compressed \(gzip\)\n$/);
    assert.equal(zutf("-i --force -f CP1252 png", undefined, folder).status, 0);
    assert.equal(readFileSync(join(folder, "png"), "utf8"), "‰PNG\r\n\x1a\né");
  }));

test("text with NULs, form feeds, escapes, separators or a signature's letters still converts", () =>
  inFolder((folder) => {
    const texts = [
      "café\0 au lait\0\n",
      `café${"\0".repeat(500)}`,
      "page é\fpage two\f\x1a",
      "\x1b[31mé\x1b[0m\x07 _\bk\n".repeat(500),
      "é\x01b\x02c\x03d\n".repeat(500),
      "BMW é\n",
      "MZ é\n",
      "GIF89a est un format d'été\n",
    ];
    const names = texts.map((text, index) => put(folder, `${index}`, latin1(text)));
    assert.equal(zutf(["-i", "--fallback", "CP1252", ...names]).stderr, "zutf: 8 converted, 0 unchanged, 0 failed\n");
    assert.deepEqual(
      names.map((name) => readFileSync(name, "utf8")),
      texts,
    );
  }));

test("the whole file is judged before it is replaced", () =>
  inFolder((folder) => {
    for (const bytes of [
      Buffer.concat([hex("a0"), Buffer.from(`${"k".repeat(320_000)}é`)]),
      Buffer.concat([OLD, Buffer.from("Zoë\n")]),
      ...[262_142, 262_143, 262_144].map((length) => Buffer.from(`${"k".repeat(length)}€`)),
    ]) {
      const file = put(folder, "text", bytes);
      assert.match(zutf(CONVERT, undefined, folder).stderr, /not replaced: .*utf-8/);
      assert.ok(bytes.equals(readFileSync(file)));
    }
  }));

async function interrupt(args: string[], folder: string, signal: string, isReady: () => boolean) {
  const child = spawn(COMMAND[0], [...COMMAND.slice(1), ...args], { cwd: folder, stdio: "ignore" });
  const closed = once(child, "close");
  for (let waited = 0; waited < 20_000 && !isReady(); waited++) await delay(1);
  child.kill(signal);
  const hung = setTimeout(() => child.kill("SIGKILL"), 20_000);
  const [, cause] = await closed;
  clearTimeout(hung);
  return cause;
}

test(
  "a signal stops -i among small files, and the wait for a FIFO",
  () =>
    inFolder(async (folder) => {
      assert.equal(run(["mkfifo", "fifo"], { cwd: folder }).status, 0);
      const hasBegun = () => readdirSync(folder).length > 1;
      assert.equal(await interrupt(["-o", "out", "fifo"], folder, "SIGINT", hasBegun), "SIGINT");
      assert.deepEqual(readdirSync(folder), ["fifo"]);
      for (const signal of ["SIGINT", "SIGTERM"]) {
        const names = Array.from({ length: 1500 }, (_, index) => put(folder, `${index}`, latin1("é\n")));
        const isUnderWay = () => readFileSync(names[0]).length === 3;
        assert.equal(await interrupt(["-i", "-f", "CP1252", ...names], folder, signal, isUnderWay), signal);
        const contents = new Set(names.map((name) => readFileSync(name, "hex")));
        assert.deepEqual([[...contents], readdirSync(folder).length], [["c3a90a", "e90a"], 1501]);
      }
    }),
  POSIX_ONLY,
);

/** Runs the conversion once for each call of a kind that it makes on its files, with `fault` at that call. */
function injectAtEachStep(folder: string, call: string, fault: string, check: (outcome, step: string) => void): void {
  let steps = 0;
  for (const ZUTF_BACKEND of new Set([backend(), "wasm"])) {
    const trace = (...options) => {
      put(folder, "text", OLD);
      const command = ["strace", "-y", "-o", "../trace", "-e", `trace=${call}`, ...options, ...COMMAND, ...CONVERT];
      // Node.js may hang if the fault hits a write of its own.
      return run(["timeout", "--verbose", "--signal=KILL", "30", ...command], { cwd: folder, env: { ZUTF_BACKEND } });
    };
    trace();
    const lines = readFileSync(join(folder, "../trace"), "latin1").match(/^\w+\(.*/gm) ?? [];
    for (const [index, line] of lines.entries()) {
      if (!line.includes("zutf with spaces")) continue;
      const outcome = trace("-e", `inject=${call}:${fault.replace("#", `${index + 1}`)}`);
      // A runtime's writes to wake itself vary in number, so the fault may have hit another call, or none.
      const traced = readFileSync(join(folder, "../trace"), "latin1");
      const hit = /^.*(\(INJECTED\)|\n(--- SIGTERM|\+\+\+ killed by SIGKILL))/m.exec(traced);
      if (!hit?.[0].includes("zutf with spaces")) {
        for (const name of readdirSync(folder)) rmSync(join(folder, name));
        continue;
      }
      steps++;
      assert.doesNotMatch(outcome.stderr, /^timeout:/m, line);
      check(outcome, `${fault} at ${line}`);
    }
  }
  assert.ok(steps > 0, call);
}

const inInnerFolder = (body) =>
  inFolder((outer) => {
    mkdirSync(join(outer, "inner"));
    body(join(outer, "inner"));
  });

test(
  "a failed write, truncation, sync or rename, or a signal at one, leaves the old text or the new, and nothing else",
  () =>
    inInnerFolder((folder) => {
      for (const call of ["write", "ftruncate", "fsync", ...(backend() === "wasm" ? [] : ["/^rename"])]) {
        injectAtEachStep(folder, call, "error=ENOSPC:when=#", ({ status, stderr }, step) => {
          assert.ok(readFileSync(join(folder, "text")).equals(status === 0 ? NEW : OLD), `${step}: ${stderr}`);
          assert.deepEqual(readdirSync(folder), ["text"], step);
        });
        injectAtEachStep(folder, call, "signal=SIGTERM:when=#", ({ status }, step) => {
          const text = readFileSync(join(folder, "text"));
          assert.ok(text.equals(NEW) || (text.equals(OLD) && status !== 0), step);
          // Deno relays a signal through another thread, so a job that is done may end first.
          if (RUNTIME !== "deno") assert.notEqual(status, 0, step);
          assert.deepEqual(readdirSync(folder), ["text"], step);
        });
      }
    }),
  NO_STRACE,
);

test(
  "when nothing more can be done, the file has the new text, or the old text is in it or beside it",
  () =>
    inInnerFolder((folder) => {
      for (const [call, fault] of [
        ["write", "signal=SIGKILL:when=#"],
        ["fsync", "error=EIO:when=#+"],
      ]) {
        injectAtEachStep(folder, call, fault, ({ stderr }, step) => {
          const backups = readdirSync(folder).filter((name) => name.endsWith(".old"));
          assert.ok(
            readFileSync(join(folder, "text")).equals(NEW) ||
              ["text", ...backups].some((name) => readFileSync(join(folder, name)).equals(OLD)),
            step,
          );
          if (call === "fsync") for (const name of backups) assert.ok(stderr.includes(name), stderr);
          shell("rm -f .zutf-*", folder);
        });
      }
    }),
  NO_STRACE,
);

test(
  "a full disk keeps the original whole; a bind mount is converted",
  () =>
    inFolder((folder) => {
      put(folder, "old", OLD);
      const script = `mkdir small
        for size in 400 680 970 990 1100; do
          mount -t tmpfs -o size=$size'k' none small && cp old small/text
          ZUTF_BACKEND=wasm ${QUOTED} -s -i -f CP1252 small/text; echo $? $(wc -c < small/text) $(ls -A small)
          cmp -s old small/text || cp small/text new; umount small
        done
        touch text && mount --bind old text && ${QUOTED} -s ${CONVERT.join(" ")}`;
      const { status, stdout, stderr } = shell(script, folder, ["unshare", "-m"]);
      assert.equal(stdout, `${`2 ${OLD.length} text\n`.repeat(4)}0 ${NEW.length} text\n`, stderr);
      assert.ok(status === 0 && ["old", "new"].every((name) => readFileSync(join(folder, name)).equals(NEW)), stderr);
    }),
  NO_MOUNTS,
);

test(
  "a size limit is an error that leaves nothing behind",
  () =>
    inFolder((folder) => {
      const file = put(folder, "text", Buffer.concat(Array(30).fill(OLD)));
      const { status, stderr } = shell(`ulimit -f 10000; ${QUOTED} ${CONVERT.join(" ")}`, folder);
      assert.deepEqual([status, readdirSync(folder), readFileSync(file).length], [2, ["text"], 30 * OLD.length]);
      assert.match(stderr, /cannot write text/);
    }),
  POSIX_ONLY,
);

test(
  "a writable file in a read-only folder is converted",
  () =>
    inFolder((folder) => {
      const file = put(folder, "text", OLD);
      chmodSync(folder, 0o555);
      const asUser = process.getuid() === 0 ? ["setpriv", "--bounding-set", "-dac_override"] : [];
      const { status, stderr } = run([...asUser, ...COMMAND, ...CONVERT], { cwd: folder });
      chmodSync(folder, 0o755);
      assert.ok(status === 0 && readFileSync(file).equals(NEW), stderr);
    }),
  LINUX_ONLY || lacks("setpriv", "--version"),
);

test(
  "a security label is kept",
  () =>
    inFolder((folder) => {
      const file = put(folder, "text", OLD);
      const label = "system_u:object_r:httpd_sys_content_t:s0";
      assert.equal(run(["setfattr", "-n", "security.selinux", "-v", label, file]).status, 0);
      assert.equal(zutf(CONVERT, undefined, folder).status, 0);
      assert.ok(run(["getfattr", "--only-values", "-n", "security.selinux", file]).stdout.startsWith(label));
      assert.ok(readFileSync(file).equals(NEW));
    }),
  NEEDS_ROOT || lacks("setfattr", "--version"),
);

const PATCH = `const fs = process.getBuiltinModule?.("node:fs") ?? require("node:fs");
    for (const name of ["statSync", "fstatSync"]) {
      const real = fs[name];
      fs[name] = (target, options) => {
        if (target === 2) throw new Error("EISDIR");
        const stats = real(target, options);
        if (stats?.isFile()) stats.ino = options?.bigint ? 2n ** 63n + (BigInt(stats.ino) % 512n) : 2 ** 63;
        return stats;
      };
    }`;

if (RUNTIME !== "bun") {
  test("inode numbers beyond 2^53 are told apart, and standard error need not answer fstat", () =>
    inFolder((folder) => {
      const names = ["a", "b"].map((name) => put(folder, name, latin1("é\n")));
      const start = `${PATCH}
        ${RUNTIME === "node" ? `require(${JSON.stringify(COMMAND.at(-1))})` : `await import(${JSON.stringify(COMMAND.at(-1))})`}`;
      const script = put(folder, RUNTIME === "node" ? "start.cjs" : "start.mjs", start);
      const { stderr } = run([...COMMAND.slice(0, -1), script, "-i", "-f", "CP1252", ...names]);
      assert.equal(stderr, "zutf: 2 converted, 0 unchanged, 0 failed\n");
    }));
}

test("//TRANSLIT never drops a negation", () => {
  const { stdout } = zutf("-t ASCII//TRANSLIT", Buffer.from("≮ ≯ ≰ ≱ ≠ ↛ ⇏ ∤ ∉ =\u0338"));
  assert.equal(stdout, "!< !> !<= !>= != !-> !=> !| ? =/");
});
