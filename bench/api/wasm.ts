/** The main job on WebAssembly, copies included, against backend `avx2` and iconv-lite. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import iconvLite from "iconv-lite";
import * as native from "zutf";
import * as portable from "zutf/wasm";
import { publish, runtimeColumn, summary } from "../support/figures.ts";
import { geometricMean, loop, printTable, race, reportSkipped } from "../support/race.ts";
import type { Text } from "../support/texts.ts";

const DIRECTIONS = {
  "8→16": ["utf8ToUtf16Into(bytes, units)", 'iconvLite.encode(iconvLite.decode(bytes, "utf8"), "utf16le")'],
  "16→8": ["utf16ToUtf8Into(units, bytes)", 'iconvLite.encode(iconvLite.decode(unitBytes, "utf16le"), "utf8")'],
};

export function wasm(texts: Text[], title: string): void {
  if (!native.backends().includes("avx2")) {
    reportSkipped("wasm", "this CPU cannot run avx2, which it is raced against");
    return;
  }
  native.setBackend("avx2");
  const rows = Object.entries(DIRECTIONS).map(([direction, [call, peer]]) => {
    const results = texts.map(({ text }) => {
      const [bytes, unitBytes] = [Buffer.from(text), Buffer.from(text, "utf16le")];
      const units = portable.utf8ToUtf16(bytes);
      assert.ok(unitBytes.equals(new Uint8Array(units.buffer)) && bytes.equals(portable.utf16ToUtf8(units)));
      const scope = { native, portable, iconvLite, bytes, units, unitBytes };
      const calls = [`portable.${call}.produced`, `native.${call}.produced`, `${peer}.length`];
      const [ours, ...others] = race(
        calls.map((each) => loop(each, scope)),
        { rounds: 15, turnMilliseconds: 2 },
      );
      return [(direction === "8→16" ? bytes : unitBytes).length / ours, ...others.map((time) => time / ours)];
    });
    const [speeds, ...ratios] = [0, 1, 2].map((column) => results.map((row) => row[column]));
    for (const [index, peer] of ["`avx2`", "iconv-lite"].entries())
      publish(
        "wasm",
        `${direction === "8→16" ? "from" : "to"} UTF-8, against ${peer}`,
        runtimeColumn(),
        summary(ratios[index]),
      );
    return [direction, geometricMean(speeds), ...ratios.map(summary)];
  });
  printTable(
    `${title.split(",")[0]}: wasm, geometric mean (and worst file)`,
    ["direction", "GB/s", "ratio to avx2", "ratio to iconv-lite"],
    rows,
  );
}
