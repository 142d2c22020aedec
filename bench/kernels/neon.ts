/** Instructions that backend `neon` executes, counted under qemu. A count is not a speed. */

import { Buffer } from "node:buffer";
import { spawnSync } from "node:child_process";
import { publish } from "../support/figures.ts";
import { printTable, reportSkipped } from "../support/race.ts";
import type { Text } from "../support/texts.ts";

const SAMPLE_BYTES = 16384;

function instructions(direction: "from" | "to", input: Buffer, expected: Buffer): number {
  const [once, twice] = ["1", "2"].map((repeats) => {
    // It logs one line for each instruction.
    const options = ["-singlestep", "-d", "nochain,exec", "zig-out/bench/count", direction, repeats];
    const { stdout, stderr } = spawnSync("qemu-aarch64", options, { input, maxBuffer: 2 ** 28 });
    if (!stdout.equals(expected)) throw new Error(`neon gave a wrong result ${direction} UTF-8`);
    return stderr.toString("latin1").split("\nTrace").length;
  });
  return twice - once;
}

export function neonCounts(texts: Text[]): void {
  if (spawnSync("qemu-aarch64", ["--version"]).status !== 0) {
    reportSkipped("neon", "it needs qemu-aarch64");
    return;
  }
  const rows = texts.map(({ group, name, text }) => {
    const sample = new TextDecoder("utf-8", { ignoreBOM: true }).decode(Buffer.from(text).subarray(0, SAMPLE_BYTES), {
      stream: true,
    });
    const [utf8, utf16] = [Buffer.from(sample), Buffer.from(sample, "utf16le")];
    return [
      `${group}/${name}`,
      instructions("from", utf8, utf16) / utf8.length,
      instructions("to", utf16, utf8) / utf8.length,
    ];
  });
  for (const [name, from, to] of rows) {
    publish("neon", `${name}`, "from UTF-8", Number(from).toFixed(2));
    publish("neon", `${name}`, "to UTF-8", Number(to).toFixed(2));
  }
  printTable("neon: instructions for each byte of UTF-8", ["file", "from UTF-8", "to UTF-8"], rows);
}
