/** Which files `-r` takes for text. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { encode } from "zutf";
import { QUOTED, zutf } from "../support/command.ts";
import { hex, inFolder, LINUX_ONLY, put, RUNTIME, randomSource, run, test } from "../support/helpers.ts";

const latin1 = (text: string) => Buffer.from(text, "latin1");
const LEGACY = latin1("café au lait\n");

test("data is passed over, however short, and however late its first control character", () =>
  inFolder((folder) => {
    const random = randomSource(6);
    const data = [
      hex("ffffffff 08a20000 84aa0000"),
      hex("00000000 01000000 01000000 41000000"),
      latin1("\x03\x7c\x01\x01\x01\0\0\0A\0\x0b\0NAME\0\0\0\r café     \x1a"),
      latin1("\x80\x04\x95\x08\0\0\0\0\0\0\0\x8c\x04a b \x94."),
      hex("82 a161 a162 a163 c3"),
      latin1("%PDF-1.4\n%âãÏÓ\n"),
      latin1("café\x1a au lait\n"),
      latin1(`${"café au lait\n".repeat(30_000)}\x01`),
      ...Array.from({ length: 40 }, () => Uint8Array.from({ length: 32 }, () => random(256))),
    ];
    const files = data.map((bytes, index) => put(folder, `${index}`, bytes));
    for (const options of ["--fallback CP1252", "-c -f UTF-8", ""]) {
      const { status, stderr } = zutf(`-ri ${options} .`, undefined, folder);
      assert.deepEqual([status, stderr], [0, `zutf: 0 converted, 0 unchanged, 0 failed, ${data.length} passed over\n`]);
    }
    assert.ok(files.every((file, index) => readFileSync(file).equals(data[index])));
  }));

test("text is converted with any BOM and line ends, and bad text is reported", () =>
  inFolder((folder) => {
    const texts = {
      cp1252: "é\tb\f\x1b[0m\r\x1a",
      "utf-16le": "\ufeffZoë",
      "utf-16be": "Zoë and Bob\r\n",
      "utf-32le": "\ufeffé",
    };
    const files = Object.entries(texts).map(([name, text]) => put(folder, name, encode(text, name)));
    put(folder, "mixed", Buffer.concat([encode("dist/\n"), encode(".env.local\r\n", "utf-16le")]));
    assert.match(zutf("check -r", undefined, folder).stdout, /cp1252: cannot detect.*mixed: .*mixed encodings/s);
    assert.match(zutf("-ri --fallback CP1252 .", undefined, folder).stderr, /4 converted, 0 unchanged, 1 failed/);
    assert.deepEqual(
      files.map((file) => readFileSync(file, "utf8")),
      Object.values(texts).map((text) => text.replace("\ufeff", "")),
    );
    mkdirSync(join(folder, "host"));
    put(folder, "host/lines", hex("c1 15 c2 15"));
    assert.equal(zutf("-r -f cp037 --newline lf host", undefined, folder).stdout, "A\nB\n");
  }));

test("a short file with no control character is text only if it reads like it", () =>
  inFolder((folder) => {
    const random = randomSource(7);
    const key = () => Uint8Array.from({ length: 32 }, (_, at) => (at === 9 ? 0x20 : 0x20 + random(224)));
    for (let index = 0; index < 100; index++) put(folder, `${index}`, key());
    for (const options of ["--fallback CP1252", "-c -f UTF-8"]) {
      const { status, stderr } = zutf(`-ri ${options} .`, undefined, folder);
      assert.deepEqual([status, stderr], [0, "zutf: 0 converted, 0 unchanged, 0 failed, 100 passed over\n"]);
    }
    for (const [page, texts] of Object.entries({
      cp1252: ["café au lait", "Größe: 5 m²", "12 €", "¼ ½ ¾\r\n"],
      cp1251: ["Привет, мир"],
      shift_jis: ["山田 太郎"],
    })) {
      mkdirSync(join(folder, page));
      for (const [index, text] of texts.entries()) put(folder, `${page}/${index}`, encode(text, page));
      assert.equal(zutf(`-r --fallback ${page} ${page}`, undefined, folder).stdout, texts.join(""));
      assert.equal(zutf(`check -r ${page}`, undefined, folder).stdout.match(/cannot detect/g).length, texts.length);
    }
  }));

test("the folders of version control and of npm are passed over", () =>
  inFolder((folder) => {
    for (const name of [".svn", ".hg", ".bzr", "CVS", "node_modules", "src"]) {
      mkdirSync(join(folder, name));
      put(folder, `${name}/text`, LEGACY);
    }
    assert.match(zutf("-ri --fallback CP1252 .", undefined, folder).stderr, /1 converted, .* 5 passed over/);
  }));

test(
  "a folder's name may end in a backslash, and need not be UTF-8",
  () =>
    inFolder((folder) => {
      const make = (name) => `mkdir "${name}"; printf 'caf\\351\\n' > "${name}/$(printf '\\303\\251')"`;
      const shell = (script) => run(["sh"], { input: script, cwd: folder });
      assert.equal(shell(`${make("a\\\\")}; ${QUOTED} -r -f CP1252 'a\\'`).stdout, "café\n");
      const { stdout, stderr } = shell(
        `${make("$(printf 'd\\351j\\340')")}; ${QUOTED} -ri -f CP1252 .; cat d*/*; rm -r d*`,
      );
      if (RUNTIME === "deno") assert.match(stderr, /not UTF-8; on Node.js or Bun, -r reaches it/);
      else assert.equal(stdout, "café\n", stderr);
    }),
  LINUX_ONLY,
);
