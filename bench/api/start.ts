/**
 * What importing zutf, and starting its command, add to a runtime's own start. Takes the paths of Node.js, Bun and
 * Deno.
 */

import { spawnSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { publish } from "../support/figures.ts";
import { printTable } from "../support/race.ts";

/** `--before` is a built clone of another release, to measure in the same run. */
const { values, positionals } = parseArgs({ allowPositionals: true, options: { before: { type: "string" } } });
const ROUNDS = 41;
const SCRIPTS = {
  "empty.mjs": "",
  "import.mjs": 'const start = performance.now(); await import("zutf"); console.log(performance.now() - start);',
  "first.mjs":
    'const start = performance.now(); (await import("zutf")).decode(Uint8Array.of(0x16, 4), "utf-16le"); console.log(performance.now() - start);',
};
const TABLES = ["shift_jis", "euc-jp", "gb18030", "big5", "euc-kr", "big5-hkscs", "cp1388", "cp1399", "euc-tw"];
/** Prints the time of the first call that needs a table, once a call without one has loaded the library. */
const FIRST_TABLE = `import { decode, encode } from "zutf";
const [encoding, way] = globalThis.Deno?.args ?? process.argv.slice(2);
const call = (name) => (way === "encode" ? encode("\\u4e00", name) : decode(Uint8Array.of(0xe0, 0xa1), name, { errors: "replace" }));
call("utf-16le");
const start = performance.now();
call(encoding);
console.log(performance.now() - start);`;

/** The milliseconds that a program prints, or else those that it takes. */
function milliseconds([program, ...args]: string[], cwd: string): number {
  const start = performance.now();
  const { status, stdout } = spawnSync(program, args, { cwd, encoding: "utf8" });
  if (status !== 0) throw new Error(`${args.join(" ")} failed in ${cwd}`);
  return Number(stdout) || performance.now() - start;
}

const clones = [".", ...(values.before ? [values.before] : [])];
const paths = clones.flatMap((clone) =>
  Object.entries(SCRIPTS).map(([name, text]) => [join(clone, "zig-out", name), text]),
);
for (const [path, text] of paths) writeFileSync(path, text);
const [node, bun, deno] = positionals;
const runtimes = Object.entries({ "Node.js": [node], Bun: [bun], Deno: [deno, "run", "-A", "--no-lock"] });
const median = (times: number[]): number => times.sort((a, b) => a - b)[times.length >> 1];
const rows = runtimes.flatMap(([name, runtime]) => {
  const jobs = [
    ...Object.keys(SCRIPTS).map((script) => [`zig-out/${script}`]),
    ["bin/zutf.js", "examples/multilingual.txt"],
  ];
  const samples = clones.map(() => jobs.map((): number[] => []));
  for (let round = 0; round < ROUNDS; round++)
    for (const [which, clone] of clones.entries())
      for (const [job, args] of jobs.entries()) samples[which][job].push(milliseconds([...runtime, ...args], clone));
  return samples.map((times, which) => {
    const [empty, imported, first, command] = times.map(median);
    if (which === 0) publish("start", "importing zutf", name, `${imported.toFixed(1)} ms`);
    if (which === 0) publish("start", "starting the command", name, `${(command - empty).toFixed(0)} ms`);
    return [name, which === 0 ? "this" : "before", imported, first, command - empty];
  });
});
for (const [path] of paths) rmSync(path);
printTable(
  "Starting, in milliseconds",
  ["runtime", "release", "import", "import and first decode", "command, less an empty module"],
  rows,
);

writeFileSync("zig-out/table.mjs", FIRST_TABLE);
const firstUses = runtimes.flatMap(([name, runtime]) => {
  const timeOf = (table: string, way: string): number =>
    median(Array.from({ length: 7 }, () => milliseconds([...runtime, "zig-out/table.mjs", table, way], ".")));
  const [decoding, encoding] = ["decode", "encode"].map((way) => TABLES.map((table) => timeOf(table, way)));
  publish("start", "the first use of the largest table", name, `${Math.max(...decoding, ...encoding).toFixed(1)} ms`);
  return [
    [name, "decode", ...decoding],
    [name, "encode", ...encoding],
  ];
});
printTable("The first use of a table, in milliseconds", ["runtime", "call", ...TABLES], firstUses);
rmSync("zig-out/table.mjs");
