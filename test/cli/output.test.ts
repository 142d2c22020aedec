/** What the command writes: line ends, look-alikes, and reports of any length. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { encode } from "zutf";
import { QUOTED, zutf } from "../support/command.ts";
import { hex, IS_BRIEF, inFolder, LINUX_ONLY, put, run, test } from "../support/helpers.ts";

test("--newline changes only line ends", () => {
  const names =
    "ibm932 gsm0338 iso-2022-kr iso-2022-jp iso-2022-jp-2 iso-2022-cn hz utf-7 cp930 shift_jis-2004 iso6937";
  const text = "£5¢¬\n日本\r\n\f¥\n한か\né\r\n日";
  for (const [index, to] of names
    .split(" ")
    .slice(0, IS_BRIEF ? 3 : undefined)
    .entries()) {
    const [newline, end] = index % 2 ? ["crlf", "\r\n"] : ["lf", "\n"];
    const expected = encode(text.replace(/\r?\n/g, end), to, { errors: "skip" });
    assert.deepEqual(zutf(`-c -t ${to} --newline ${newline}`, encode(text)).bytes, expected, to);
  }
});

test("look-alikes are counted, and --round-trip refuses them", () => {
  for (const [args, input] of [
    ["-t SJIS", encode("¥1 ¥2")],
    ["-t SJIS -c", encode("¥é¥")],
    ["-t SJIS//TRANSLIT", encode("¥é¥")],
    ["-t SJIS --mixed CP1252", hex("a5 20 c2a5")],
  ])
    assert.match(
      zutf(args, input).stderr,
      /: 2 characters written as a look-alike, which --round-trip refuses\n$/,
      args,
    );
  assert.equal(zutf("-t SJIS", encode("\\1 日本")).stderr, "");
  const { status, stderr } = zutf("-t SJIS --round-trip", encode("¥1"));
  assert.deepEqual([status, /has no U\+00A5/.test(stderr)], [1, true]);
});

test("look-alikes in a code page are counted all through a long file", () =>
  inFolder((folder) => {
    const file = put(folder, "text", "ظ \n".repeat(200_000));
    assert.match(zutf(["-t", "cp1046", "-o", file, file]).stderr, /200000 characters written as a look-alike/);
  }));

test("a target without a name is UTF-8", () => {
  for (const to of ["", "//TRANSLIT"]) assert.equal(zutf(["-f", "latin1", "-t", to], hex("e9")).stdout, "é");
});

test(
  "check --all --json prints each problem before the input has ended",
  () =>
    inFolder((folder) => {
      const out = put(folder, "out", "");
      // The input ends with a second bad byte only if the first has been reported by then.
      const input = `printf 'abc\\377def\\n'; for i in $(seq 200); do grep -q offset out && printf '\\377' && break; sleep 0.05; done`;
      run(["sh"], { input: `(${input}) | ${QUOTED} check --all --json -f utf-8 > out`, cwd: folder });
      assert.deepEqual(
        JSON.parse(readFileSync(out, "utf8"))[0].problems.map(({ offset }) => offset),
        [3, 8],
      );
    }),
  LINUX_ONLY,
);

test("mixed text in Latin-1 is repaired in place", () =>
  inFolder((folder) => {
    const file = put(folder, "text", hex("63 61 66 e9 20 c3a9"));
    assert.deepEqual([zutf(["-i", "--mixed", "latin1", file]).status, readFileSync(file, "utf8")], [0, "café é"]);
  }));

test("a BOM is left out where the target has none", () => {
  for (const options of ["-t cp1252", "-t cp1252 --replace", "-t cp1252//TRANSLIT"])
    assert.equal(zutf(`-f utf-8 ${options}`, hex("efbbbf 69 64")).stdout, "id", options);
});

test("ibm932 reads what it writes", () => {
  assert.equal(zutf("-f ibm932", zutf("-t ibm932 --newline lf", encode("£5¢¬\r\n")).bytes).stdout, "£5¢¬\n");
});
