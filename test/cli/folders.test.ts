/** The command on a folder: `-r`, `--dry-run`, `--newline`, `check --all`, counts and declarations. */

import assert from "node:assert/strict";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { decode, encode, findProblems } from "zutf";
import { zutf } from "../support/command.ts";
import { concat, hex, IS_BRIEF, inFolder, LINUX_ONLY, put, randomSource, test } from "../support/helpers.ts";
import { randomWriting } from "../support/jobs.ts";

const bytesOf = (path: string) => new Uint8Array(readFileSync(path));
const GERMAN = "Grüße aus Köln, schöne Stadt\n";

test(
  "-r passes over git's folder, links and what is not text, and --dry-run only says so",
  () =>
    inFolder((folder) => {
      for (const name of [".git", "sub"]) mkdirSync(join(folder, name));
      const [old, image] = [encode(GERMAN, "cp1252"), hex("89504e470d0a1a0a 0000000d e9")];
      const files = [put(folder, "sub/old.txt", old), put(folder, ".git/config", old), put(folder, "a.png", image)];
      put(folder, "new.txt", GERMAN);
      symlinkSync(files[1], join(folder, "link"));
      const dry = zutf("-r -i --dry-run --fallback CP1252 .", hex(""), folder);
      assert.deepEqual([dry.status, files.map(bytesOf)], [0, [old, old, image]]);
      for (const line of [
        /old.txt: would be converted from windows-1252, the fallback, to utf-8/,
        /new.txt: would stay/,
        /\.git: .*git/,
        /link: .*link/,
        /a.png: .*PNG/,
      ])
        assert.match(dry.stdout, line);
      const { status, stderr } = zutf("-ri --fallback CP1252 .", hex(""), folder);
      assert.deepEqual([status, files.map(bytesOf)], [0, [encode(GERMAN), old, image]]);
      assert.match(stderr, /1 converted, 1 unchanged, 0 failed, 3 passed over/);
    }),
  LINUX_ONLY,
);

test("--newline converts line ends in any target, across chunks, and EBCDIC's NL too", () =>
  inFolder((folder) => {
    const text = `k${"\r\n".repeat(700_000)}a\nb\rc\r`;
    const file = put(folder, "text", text);
    for (const to of ["utf-8", "utf-16be", "cp037", "iso-2022-kr", "gsm-03.38"])
      for (const [newline, end] of [
        ["lf", "\n"],
        ["crlf", "\r\n"],
      ])
        assert.ok(
          decode(zutf(["--newline", newline, "-t", to, file]).bytes, to) === text.replace(/\r?\n/g, end),
          `${to} ${newline}`,
        );
    assert.equal(zutf("-f ibm-1047 --newline lf", hex("c1 15 c2 25")).stdout, "A\nB\n");
    assert.equal(zutf("-f utf-8 --newline lf", encode("A\x85")).stdout, "A\x85");
  }));

test("check --all lists what findProblems does", () => {
  const input = concat(encode("é€\n"), hex("ff 6b e2 82"));
  for (const to of [undefined, "latin1"]) {
    const { status, stdout } = zutf(`check --all --json -f utf-8 ${to ? `-t ${to}` : ""} -`, input);
    const placeOf = ({ kind, offset, line, column }) => [kind, offset, line, column];
    assert.deepEqual(
      [status, JSON.parse(stdout)[0].problems.map(placeOf)],
      [1, Array.from(findProblems(input, { to }), placeOf)],
    );
  }
  assert.equal(zutf("check --all -f utf-8 -t latin1 -", input).stdout.trim().split("\n").length, 3);
});

test("changes are counted, unless -s", () => {
  const input = encode("€ é € 中");
  for (const [args, count] of [
    ["-c -t latin1", "3 characters left out"],
    ["--replace -t cp1252", "1 character replaced"],
    ["-t ascii//TRANSLIT", "4 characters transliterated"],
  ]) {
    assert.equal(zutf(`-f utf-8 ${args}`, input).stderr, `zutf: (standard input): ${count}\n`);
    assert.equal(zutf(`-s -f utf-8 ${args}`, input).stderr, "");
  }
});

test("//TRANSLIT is the library's", () => {
  const random = randomSource(47);
  for (let round = 0; round < (IS_BRIEF ? 6 : 30); round++) {
    const { text, to } = randomWriting(random, 6 * round + (round % 2));
    const expected = encode(text, to, { substitute: "translit", errors: "replace" });
    assert.deepEqual(zutf(["-f", "utf-8", "-t", `${to}//TRANSLIT`], encode(text)).bytes, expected, `${to} ${text}`);
  }
});

test("a declaration names the encoding, is corrected in place, and is a warning elsewhere", () =>
  inFolder((folder) => {
    for (const [before, after] of [
      ['<?xml version="1.0" encoding="KOI8-R"?>', '<?xml version="1.0" encoding="UTF-8"?>'],
      ["<html><meta charset=koi8-r>", "<html><meta charset=utf-8>"],
    ]) {
      const body = "<p>привет, как дела</p>\n";
      const file = put(folder, "page", encode(before + body, "koi8-r"));
      const { stdout, stderr } = zutf(["--fallback", "CP1252", file]);
      assert.equal(stdout, before + body);
      assert.match(stderr, /warning: the output still declares the encoding koi8-r/i);
      assert.equal(zutf(["-i", file]).status, 0);
      assert.equal(readFileSync(file, "utf8"), after + body);
    }
    const unicode = put(folder, "unicode", `<meta charset=koi8-r>${GERMAN}`);
    assert.match(zutf(["detect", unicode]).stdout, /utf-8/);
  }));

test("a guess under 50% is called doubtful", () => {
  const inputs = [
    encode("café", "latin1"),
    encode("これは日本語の文章です。今日は天気がいいので、散歩に行きます。".repeat(9), "shift_jis"),
    encode("日本語", "iso-2022-jp"),
    hex("6b f8 6b 20 e8"),
    encode("Сегодня хорошая погода, и мы пойдём гулять. ".repeat(9), "koi8-r"),
  ];
  const reports = inputs
    .map((input) => JSON.parse(zutf("detect --json --fallback guess -", input).stdout)[0])
    .filter(({ confidence }) => confidence);
  assert.deepEqual(new Set(reports.map(({ confidence }) => confidence < 0.5)), new Set([true, false]));
  for (const { confidence, warning } of reports) assert.equal(/doubtful/.test(warning), confidence < 0.5, warning);
});

test("files in the rarer encodings convert in place, and errors in them have their lines", () =>
  inFolder((folder) => {
    const texts = {
      "IBM930,swaplfnl IBM1399 SHIFT_JISX0213 ISO-2022-JP-3 IBM943": "ID 42: 今日は天気がいいので、散歩に行きます。\n",
      "JOHAB ISO-2022-KR IBM933": "ID 42: 오늘은 날씨가 좋아서 산책을 갑니다.\n",
      "HZ ISO-2022-CN EUC-TW BIG5-HKSCS": "ID 42: 今天天色很好，我要出去散步。\n",
      "GSM0338 ISO6937 IBM1153 ISO646-DE MUTF-8": GERMAN,
    };
    for (const [names, line] of Object.entries(texts))
      for (const name of names.split(" ").slice(0, IS_BRIEF ? 1 : undefined)) {
        const file = put(folder, "text", encode(line.repeat(9), name));
        assert.deepEqual(
          [zutf(["-s", "-i", "-f", name, file]).stderr, readFileSync(file, "utf8")],
          ["", line.repeat(9)],
          name,
        );
      }
    assert.match(zutf("-f IBM930", hex("c1 15 0e 4562 fefe")).stderr, /byte offset 5, line 2, column 2/);
    assert.equal(zutf("-f IBM930 --newline lf", hex("c1 15 0e 4562 0f 15")).stdout, "A\n日\n");
  }));
