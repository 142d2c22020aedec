/** The command on files as people have them, and on iconv's command lines. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { chmodSync, chownSync, linkSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { backend, encode } from "zutf";
import { COMMAND, QUOTED, zutf } from "../support/command.ts";
import {
  concat,
  hex,
  inFolder,
  LINUX_ONLY,
  lacks,
  put,
  RUNTIME,
  realFiles,
  run,
  SAMPLE,
  test,
} from "../support/helpers.ts";

const le = (text: string) => new Uint8Array(Buffer.from(text, "utf16le"));
const utf8 = (text: string) => new Uint8Array(Buffer.from(text));
const textOf = (path: string) => readFileSync(path, "utf8");
const NO_ICONV = LINUX_ONLY || lacks("iconv", "--version");

test("a change of encoding is refused with its place, however late, and the file is kept", () =>
  inFolder((folder) => {
    const lines = (count: number) => "a line of a log\n".repeat(count);
    const cases = [
      [utf8("dist/\n"), le(".env.local\r\n"), "utf-8 to utf-16le", 2],
      [utf8(lines(40_000)), le("Done\r\n"), "utf-8 to utf-16le", 40_001],
      [utf8(`${lines(16_383)}end\n`), le("Done\r\n"), "utf-8 to utf-16le", 16_385],
      [le(`\ufeff${lines(20_000)}`), utf8("appended line\n"), "utf-16le to utf-8", 20_001],
    ];
    for (const [first, second, change, line] of cases) {
      const file = put(folder, "mixed", concat(first, second));
      const expected = new RegExp(
        `mixed encodings: it changes from ${change} at byte offset ${first.length}, line ${line},`,
      );
      const [converted, checked] = [zutf("-o mixed mixed", undefined, folder), zutf("check mixed", undefined, folder)];
      assert.match(converted.stderr, expected);
      assert.match(checked.stdout, expected);
      assert.deepEqual([converted.status, checked.status, statSync(file).size], [1, 1, first.length + second.length]);
    }
  }));

test("real text in UTF-16 is never taken for a mixture", () => {
  const text = realFiles().map(textOf).join("") + "晚上\r\n你上\n上\n不上\n早上 8\nਪੰਜਾਬੀ ਵਿੱਚ\nગુજરાતી\n".repeat(50);
  for (const src of [le(`\ufeff${text}`), Buffer.from(le(text)).swap16()])
    assert.match(zutf("check", src).stdout, /valid utf-16/);
});

test("--fallback reads UTF-8 if it is, and else the page", () => {
  for (const src of [utf8("Zoë\n"), hex("5a 6f eb 0a"), le("Zoë\n")])
    assert.equal(zutf("--fallback CP1252", src).stdout, "Zoë\n");
  assert.equal(zutf("detect --fallback koi8-r", hex("c4 c1 0a")).stdout, "(standard input): koi8-r\n");
  assert.equal(zutf("-f sjis", hex("82 a0")).stdout, "あ");
});

test("UTF-8 with a stray byte is not replaced by its reading in a code page", () =>
  inFolder((folder) => {
    const damaged = concat(utf8("Zoë,Köln\nJos"), hex("e9"), utf8(",São Paulo\n"));
    const file = put(folder, "names", damaged);
    for (const choice of ["--fallback CP1252", "-f CP1252"]) {
      assert.match(zutf(choice, damaged).stderr, /warning: it is read as windows-1252, but it looks like utf-8/);
      assert.match(zutf(`${choice} -i names`, undefined, folder).stderr, /not replaced: .*--force/);
      assert.deepEqual(new Uint8Array(readFileSync(file)), damaged);
    }
    for (const [page, text] of [
      ["CP866", "Проверка связи, раз-два-три"],
      ["CP874", "ภาษาไทยเป็นภาษาราชการของประเทศไทย"],
      ["CP1252", "“Café” à Köln"],
    ]) {
      const { stdout, stderr } = zutf(`--fallback ${page}`, encode(text, page));
      assert.deepEqual([stdout, stderr], [text, ""]);
    }
    assert.equal(zutf("--fallback CP1252", utf8("Zoë")).stderr, "");
  }));

test("an unlikely -f is obeyed with a warning, but replaces no input without --force", () =>
  inFolder((folder) => {
    put(folder, "late", `${"k".repeat(300_000)}Zoë Köln`);
    const { status, stdout, stderr } = zutf("-f CP1252 late", undefined, folder);
    assert.deepEqual([status, stdout.slice(-10)], [0, "ZoÃ« KÃ¶ln"]);
    assert.match(stderr, /warning: .*it is valid utf-8/);
    assert.match(zutf("-f UTF-16", utf8("plain text")).stderr, /warning: .*plain ASCII/);
    const file = put(folder, "names", "Zoë");
    for (const args of ["-o names names", "-i names"])
      assert.match(zutf(`-f CP1252 ${args}`, undefined, folder).stderr, /not replaced: .*--force/);
    assert.equal(textOf(file), "Zoë");
    assert.deepEqual([zutf("-f CP1252 --force -i names", undefined, folder).status, textOf(file)], [0, "ZoÃ«"]);
  }));

test(
  "iconv's command lines give iconv's output",
  () => {
    const symbols = "Crème “x” ßÆœØłđþ € £ ¥ © ™ … – — ‘a’ «b» ½ × ± ² ﬁ ǘ x\u0301 ¨ \u00a0• → ≠ 中 ж ά 🦊 Ａ\u200b\n";
    for (const [args, input] of [
      ["-f UCS-2LE -t UTF-8", le("Ж")],
      ["-f UNICODE -t UCS-2BE", hex("fe ff 04 16")],
      ["--verbose --from=UTF-8 --to UNICODE -", utf8("Ж")],
      ["-cs -fUTF8 -tKOI8-R -- -", utf8("Ж")],
      ...["ASCII", "ISO-8859-1", "CP1251", "CP437"].map((name) => [`-f UTF-8 -t ${name}//TRANSLIT`, utf8(symbols)]),
    ]) {
      const [ours, theirs] = [
        zutf(args, input),
        run(["iconv", ...args.split(" ")], { input, env: { LC_ALL: "C.UTF-8" } }),
      ];
      assert.deepEqual(
        [ours.status, Buffer.from(ours.bytes).toString("latin1"), ours.stderr.replace(/^.*: \d+ characters? .*\n/, "")],
        [0, Buffer.from(theirs.bytes).toString("latin1"), theirs.stderr],
        args,
      );
    }
  },
  NO_ICONV,
);

test("//TRANSLIT takes text that is nothing but missing characters", () => {
  return inFolder((folder) => {
    put(folder, "long", "é“€中".repeat(200_000));
    assert.ok(zutf("-t ASCII//TRANSLIT long", undefined, folder).stdout === 'e"EUR?'.repeat(200_000));
  });
});

test("a missing file among several is reported and passed, and -o keeps its target", () =>
  inFolder((folder) => {
    const [, , target] = ["a", "b", "old"].map((name) => put(folder, name, name));
    const { status, stdout, stderr } = zutf("a missing b", undefined, folder);
    assert.deepEqual([status, stdout, stderr], [2, "ab", "zutf: cannot read missing: no such file or directory\n"]);
    assert.deepEqual(
      [zutf("-o old a missing b", undefined, folder).status, textOf(target), readdirSync(folder).length],
      [2, "old", 3],
    );
  }));

test("-i converts each file on its own, touches none that needs no change, and sums up", () =>
  inFolder((folder) => {
    const contents = {
      wide: le(`\ufeff${SAMPLE}`),
      plain: utf8(SAMPLE),
      bad: hex("e9 6b"),
      marked: utf8("\ufeffk"),
      empty: hex(""),
    };
    for (const [name, bytes] of Object.entries(contents)) put(folder, name, bytes);
    const stamp = () =>
      ["plain", "bad", "empty"].map((name) => statSync(join(folder, name))).map(({ ino, mtimeMs }) => [ino, mtimeMs]);
    const before = stamp();
    const { status, stderr } = zutf("-i wide bad plain marked empty wide", undefined, folder);
    assert.match(stderr, /^zutf: bad: cannot detect.*\nzutf: 2 converted, 3 unchanged, 1 failed; 2 lost the byte.*\n$/);
    assert.deepEqual(
      [status, textOf(join(folder, "wide")), textOf(join(folder, "marked")), stamp(), readdirSync(folder).length],
      [1, SAMPLE, "k", before, 5],
    );
    for (const args of ["-i", "-i -o x wide"]) assert.equal(zutf(args, undefined, folder).status, 2);
  }));

test(
  "-o keeps a file's ACL, and takes none from its folder",
  () =>
    inFolder((folder) => {
      const acl = (name) => run(["getfacl", "-n", name], { cwd: folder }).stdout;
      for (const name of ["listed", "bare"]) chmodSync(put(folder, name, le("\ufeffsome text")), 0o640);
      assert.equal(
        run(["sh", "-c", "setfacl -m u:1234:rw,g::- listed && setfacl -d -m u:4321:r ."], { cwd: folder }).status,
        0,
      );
      const before = [acl("listed"), acl("bare")];
      assert.equal(zutf("-i listed bare", undefined, folder).status, 0);
      assert.deepEqual(
        [acl("listed"), acl("bare"), textOf(join(folder, "listed")), readdirSync(folder).length],
        [...before, "some text", 2],
      );
    }),
  LINUX_ONLY || lacks("setfacl", "--version"),
);

test(
  "-o keeps the owner and group of a file that it may write but not give away",
  () =>
    inFolder((folder) => {
      const file = put(folder, "shared", le("\ufeffsome text"));
      chownSync(file, 1234, 4321);
      chmodSync(file, 0o660);
      const { status, stderr } = run(["setpriv", "--bounding-set", "-chown", ...COMMAND, "-o", file, file]);
      const { uid, gid, mode } = statSync(file);
      assert.deepEqual([status, uid, gid, mode & 0o777, textOf(file)], [0, 1234, 4321, 0o660, "some text"], stderr);
    }),
  LINUX_ONLY || (process.getuid() !== 0 && "needs root") || lacks("setpriv", "--version"),
);

test(
  "-o syncs the new text before it renames it over the old",
  () =>
    inFolder((folder) => {
      linkSync(put(folder, "text", "old"), join(folder, "link"));
      const { stderr } = run(["strace", "-f", "-e", "trace=/fsync|rename", ...COMMAND, "-o", "text"], {
        cwd: folder,
        input: "new",
      });
      assert.match(stderr, /fsync\(.*rename\w*\([^\n]*\.zutf-/s);
      assert.deepEqual(
        ["text", "link"].map((name) => textOf(join(folder, name))),
        ["new", "old"],
      );
    }),
  LINUX_ONLY ||
    (backend() === "wasm" && "WebAssembly cannot see ACLs, so the file is overwritten in place") ||
    lacks("strace", "true"),
);

test(
  "-o replaces a file named through /proc, and never writes another name than it was given",
  () =>
    inFolder((folder) => {
      const file = put(folder, "f", "old");
      assert.deepEqual([zutf("-o /proc/self/cwd/f", utf8("new"), folder).status, textOf(file)], [0, "new"]);
      // On standard input, since Deno rewrites a `sh -c` line that names itself.
      const { status, stderr } = run(["sh"], { input: `${QUOTED} f -o "$(printf 'out\\351.txt')"`, cwd: folder });
      assert.deepEqual([status === 0, readdirSync(folder)], [false, ["f"]], stderr);
    }),
  LINUX_ONLY,
);

if (RUNTIME === "node") {
  test(
    "a Windows console is written through the runtime's terminal stream",
    () =>
      inFolder((folder) => {
        const pretend = `require(${JSON.stringify(resolve("entry/require/mod.js"))});
          const write = process.stdout.write.bind(process.stdout);
          process.stdout.write = (bytes, done) => write("[" + Buffer.from(bytes) + "]", done);
          Object.defineProperty(process, "platform", { value: "win32" });`;
        put(folder, "pretend.cjs", pretend);
        put(folder, "text", "Жук");
        const job = `'${process.execPath}' -r ./pretend.cjs '${COMMAND.at(-1)}' text`;
        assert.equal(run(["script", "-qec", job, "/dev/null"], { cwd: folder }).stdout, "[Жук]");
      }),
    LINUX_ONLY || lacks("script", "--version"),
  );
}
