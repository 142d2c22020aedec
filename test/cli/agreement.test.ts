/** The command gives what a single call does; and its `--mixed` and `--fallback guess`. */

import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { encode, transcode } from "zutf";
import { zutf } from "../support/command.ts";
import { concat, hex, IS_BRIEF, inFolder, put, randomSource, run, SELF, test } from "../support/helpers.ts";
import { outcomeOf, randomJob } from "../support/jobs.ts";

test("the command gives the single call's text or error", () =>
  inFolder((folder) => {
    const random = randomSource(19);
    for (let round = 0; round < (IS_BRIEF ? 15 : 60); round++) {
      const { from, to, options, src } = randomJob(random, 4 * round + (round % 2));
      const { errors, bom, fallback } = options;
      const flags = { strict: [], replace: ["--replace"], skip: ["-c"], fallback: ["--mixed", fallback] }[errors];
      if (fallback && errors !== "fallback") flags.push("--fallback", fallback);
      const args = ["-f", from, "-t", to, ...flags, ...(bom ? ["--bom", bom] : []), put(folder, "input", src)];
      const { status, bytes, stderr } = zutf(args);
      const { output, error } = outcomeOf(() => transcode(src, from, to, options));
      if (output) assert.deepEqual([status, bytes], [0, output], `${args} ${stderr}`);
      else
        assert.ok(
          status === 1 && new RegExp(`byte offset ${error[2]},|not text|could be`).test(stderr),
          `${args} ${error} ${stderr}`,
        );
    }
  }));

const MIXED = hex("4d c3a4 72 7a 0a 4d e4 72 7a 0a");

test("mixed text is refused with its place and the cure, and --mixed repairs it", () =>
  inFolder((folder) => {
    const { status, stdout, stderr } = zutf("--fallback CP1252", MIXED);
    assert.deepEqual([status, stdout], [1, ""]);
    assert.match(stderr, /mixed encodings.*byte offset 7, line 2, column 2.*--mixed/);
    assert.equal(zutf("--force --fallback CP1252", MIXED).stdout, "MÃ¤rz\nMärz\n");
    const file = put(folder, "text", MIXED);
    assert.deepEqual(
      [zutf("-i --mixed CP1252 text", undefined, folder).status, readFileSync(file, "utf8")],
      [0, "März\nMärz\n"],
    );
    for (const args of ["--mixed sjis", "--mixed CP1252 -c", "--mixed CP1252 -f UTF-16"])
      assert.equal(zutf(args).status, 2);
  }));

test("errors are placed by line and column in EBCDIC and in shifted text, and //TRANSLIT knows both", () => {
  assert.match(zutf("-f IBM037 -t ascii", encode("one\ntwo é", "cp037")).stderr, /offset 8, line 2, column 5/);
  assert.match(
    zutf("-f iso-2022-jp", concat(encode("あ\n日本語", "iso-2022-jp"), hex("ff"))).stderr,
    /line 2, column 4/,
  );
  assert.deepEqual(zutf("-t iso-2022-jp//TRANSLIT", encode("é€あ")).bytes, encode("eEURあ", "iso-2022-jp"));
  assert.deepEqual(zutf("-t IBM037//TRANSLIT", encode("é€")).bytes, encode("éEUR", "cp037"));
});

const JAPANESE = "これは日本語の文章です。文字コードを自動で判定できるかどうかを確かめます。\n".repeat(4);

test("--fallback guess says what it guessed, and replaces no file without --force", () =>
  inFolder((folder) => {
    for (const name of ["shift_jis", "iso-2022-jp"]) {
      const file = put(folder, "text", encode(JAPANESE, name));
      const { stdout, stderr } = zutf("--fallback guess text", undefined, folder);
      assert.equal(stdout, JAPANESE, stderr);
      assert.match(stderr, /guessed to be \S+, with \d+% confidence/);
      assert.match(zutf("-i --fallback guess text", undefined, folder).stderr, /not replaced: .*guessed.*--force/);
      assert.equal(zutf("-i --force --fallback guess text", undefined, folder).status, 0);
      assert.equal(readFileSync(file, "utf8"), JAPANESE);
    }
    assert.equal(zutf("--fallback guess text", undefined, folder).stderr, "");
  }));

test("without jschardet, --fallback guess says what to install", () =>
  inFolder((folder) => {
    for (const path of ["bin", "entry", "prebuilt", "package.json"])
      cpSync(path, join(folder, "node_modules/zutf", path), { recursive: true });
    const { status, stderr } = run([...SELF, "node_modules/zutf/bin/zutf.js", "--fallback", "guess"], {
      cwd: folder,
      input: "k",
    });
    assert.deepEqual([status, /npm install jschardet/.test(stderr)], [2, true], stderr);
  }, tmpdir()));
