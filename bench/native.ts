/** The sections that race native code, in one Node.js process. `scripts/bench.mjs` starts it. */

import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { drawChart } from "./chart.ts";
import { ALL_BACKENDS, BACKENDS, HAS_SIMDUTF } from "./contenders.ts";
import { everydayTexts } from "./everyday.ts";
import { byLength, duel, everyone, large, withErrors } from "./main_job.ts";
import { neonCounts } from "./neon.ts";
import { byteOrders, otherOperations } from "./operations.ts";
import { reportSkipped } from "./race.ts";
import { loadTexts } from "./texts.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { corpus: { type: "string" }, backend: { type: "string" }, chart: { type: "string" } },
});
const texts = loadTexts(values.corpus);
const backend = values.backend ?? BACKENDS[0];

const SECTIONS: Record<string, () => void> = {
  table() {
    for (const name of ALL_BACKENDS)
      if (!BACKENDS.includes(name)) reportSkipped(`backend ${name}`, "this CPU cannot run it");
    everyone(texts);
  },
  duel() {
    const duels = duel(texts, backend);
    const caption = `${cpus()[0].model}, backend ${backend}, simdutf ${process.versions.simdutf}.`;
    if (values.chart) writeFileSync(values.chart, drawChart(duels, caption));
  },
  everyday: () => void duel(everydayTexts(), backend),
  neon: () => neonCounts(texts),
  lengths: () => byLength(texts, backend),
  errors: () => withErrors([...texts, ...everydayTexts()], backend),
  large: () => large(texts, backend),
  operations: () => otherOperations(texts, backend),
  orders: () => byteOrders(texts, backend),
};

for (const section of positionals) {
  if (!BACKENDS.includes(backend)) reportSkipped(`${section} on ${backend}`, "this CPU cannot run that backend");
  else if (!HAS_SIMDUTF && ["duel", "everyday", "lengths", "operations"].includes(section))
    reportSkipped(section, "this Node.js exports no simdutf");
  else SECTIONS[section]();
}
