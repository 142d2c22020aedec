/** The sections that race native code, in one Node.js process. `scripts/bench.mjs` starts it. */

import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { reportSkipped } from "../support/race.ts";
import { loadTexts, type Text } from "../support/texts.ts";
import { drawChart } from "./chart.ts";
import { ALL_BACKENDS, BACKENDS, HAS_SIMDUTF } from "./contenders.ts";
import { everydayTexts, unlearntTexts } from "./everyday.ts";
import { byAlignment, byLength, type Duel, duel, everyone, large, printDuels, withErrors } from "./main_job.ts";
import { neonCounts } from "./neon.ts";
import { byteOrders, otherOperations } from "./operations.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    corpus: { type: "string" },
    backend: { type: "string" },
    chart: { type: "string" },
    last: { type: "boolean" },
  },
});
const texts = loadTexts(values.corpus);
const backend = values.backend ?? BACKENDS[0];

/** A process holds one build of simdutf, so each leaves its races for the next, and the last reports. */
function raceAndRecord(section: string, contestants: Text[]): Duel[] {
  const path = `zig-out/bench/${section}-${process.ppid}.json`;
  const duels = duel(contestants, backend, existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : []);
  if (values.last) {
    rmSync(path, { force: true });
    printDuels(duels, backend);
  } else writeFileSync(path, JSON.stringify(duels));
  return duels;
}

const SECTIONS: Record<string, () => void> = {
  table() {
    for (const name of ALL_BACKENDS)
      if (!BACKENDS.includes(name)) reportSkipped(`backend ${name}`, "this CPU cannot run it");
    everyone(texts);
  },
  duel() {
    const duels = raceAndRecord("duel", texts);
    const caption = `${cpus()[0].model}, backend ${backend}, the faster simdutf for each file.`;
    if (values.chart) writeFileSync(values.chart, drawChart(duels, caption));
  },
  everyday: () => void raceAndRecord("everyday", everydayTexts()),
  unlearnt: () => void raceAndRecord("unlearnt", unlearntTexts()),
  alignments: () => byAlignment(texts, backend),
  neon: () => neonCounts(texts),
  lengths: () => byLength(texts, backend),
  errors: () => withErrors([...texts, ...everydayTexts()], backend),
  large: () => large(texts, backend),
  operations: () => otherOperations(texts, backend),
  orders: () => byteOrders(texts, backend),
};

for (const section of positionals) {
  if (!BACKENDS.includes(backend)) reportSkipped(`${section} on ${backend}`, "this CPU cannot run that backend");
  else if (!HAS_SIMDUTF && ["duel", "everyday", "unlearnt", "alignments", "lengths", "operations"].includes(section))
    reportSkipped(section, "this Node.js exports no simdutf");
  else SECTIONS[section]();
}
