/** The `zutf` command against iconv on large files. Takes the paths of Node.js, Bun and Deno. */

import { Buffer } from "node:buffer";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { parseArgs } from "node:util";
import iconvLite from "iconv-lite";
import { publish } from "../support/figures.ts";
import { printTable, ratio, reportSkipped } from "../support/race.ts";
import { inEncoding, loadTexts } from "../support/texts.ts";

const { values, positionals } = parseArgs({ allowPositionals: true, options: { corpus: { type: "string" } } });
const ROUNDS = 3;

/** Seconds, and the peak of resident memory in MiB as last sampled. */
async function timed([program, ...args]: string[]): Promise<[number, number]> {
  const start = performance.now();
  const child = spawn(program, args, { stdio: "inherit" });
  let peak = 0;
  const sampler = setInterval(() => {
    peak = Math.max(
      peak,
      Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "latin1"))?.[1] ?? 0) / 1024,
    );
  }, 20);
  const [status] = await once(child, "exit");
  clearInterval(sampler);
  if (status !== 0) throw new Error(`${program} failed`);
  return [(performance.now() - start) / 1000, peak];
}

async function compare(folder: string, from: string, to: string, piece: Buffer, mebibytes: number): Promise<void> {
  const [input, expected, output] = ["input", "expected", "output"].map((name) => join(folder, name));
  rmSync(input, { force: true });
  for (let size = 0; size < mebibytes * 2 ** 20; size += piece.length) appendFileSync(input, piece);
  const [node, bun, deno] = positionals;
  const commands = {
    iconv: ["iconv"],
    "Node.js": [node, "bin/zutf.js"],
    Bun: [bun, "bin/zutf.js"],
    Deno: [deno, "run", "-A", "bin/zutf.js"],
  };
  const samples = Object.values(commands).map((): [number, number][] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, command] of Object.values(commands).entries()) {
      const target = index === 0 ? expected : output;
      rmSync(target, { force: true });
      // No contender should wait for the writing back of another's output.
      spawnSync("sync");
      samples[index].push(await timed([...command, "-f", from, "-t", to, "-o", target, input]));
      if (index > 0 && spawnSync("cmp", [expected, output]).status !== 0)
        throw new Error(`${command} gave other bytes than iconv`);
    }
  }
  const medians = samples.map((runs) => runs.map(([seconds]) => seconds).sort((a, b) => a - b)[ROUNDS >> 1]);
  for (const [index, name] of Object.keys(commands).entries())
    publish("command", `${mebibytes} MiB from ${from} to ${to}`, name, ratio(medians[0] / medians[index]));
  printTable(
    `The command: ${mebibytes} MiB of ${from} to ${to}, file to file`,
    ["program", "seconds", "to iconv", "peak MiB"],
    Object.keys(commands).map((name, index) => [
      name,
      medians[index],
      ratio(medians[0] / medians[index]),
      Math.max(...samples[index].map(([, peak]) => peak)),
    ]),
  );
}

if (process.platform !== "linux" || spawnSync("iconv", ["--version"]).status !== 0) {
  reportSkipped("the command", "it needs Linux and iconv");
} else {
  const folder = mkdtempSync(join(tmpdir(), "zutf-"));
  const texts = loadTexts(values.corpus);
  const dense = texts.filter(({ text }) => Buffer.byteLength(text) > 1.5 * text.length).map(({ text }) => text);
  try {
    await compare(folder, "UTF-8", "UTF-16LE", Buffer.from(dense.join("")), 1024);
    await compare(folder, "CP932", "UTF-8", iconvLite.encode(inEncoding(texts, "shift_jis").join(""), "cp932"), 512);
    await compare(folder, "UTF-8", "CP949", Buffer.from(inEncoding(texts, "euc-kr").join("")), 512);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
