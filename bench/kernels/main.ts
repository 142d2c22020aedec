/** The sections that race native code, in one Node.js process. `scripts/bench.mjs` starts it. */

import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { reportSkipped } from "../support/race.ts";
import { loadTexts } from "../support/texts.ts";
import { drawChart } from "./chart.ts";
import { SIMDUTF_BUILDS } from "./contenders.ts";
import { everydayTexts, unlearntTexts } from "./everyday.ts";
import { cliffs, legacy, rarer } from "./legacy.ts";
import { againstEarlier, byAlignment, duel, everyone, large, withErrors } from "./main_job.ts";
import { ALL_BACKENDS, BACKENDS } from "./native.ts";
import { neonCounts } from "./neon.ts";
import { allOperations, byteOrders } from "./operations.ts";
import { shortCalls } from "./short_calls.ts";
import { variedStrings } from "./varied.ts";

const text = { type: "string" } as const;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { corpus: text, backend: text, chart: text, before: text, only: text },
});
const texts = loadTexts(values.corpus);
const backend = values.backend ?? BACKENDS[0];

const WITH_SIMDUTF: Record<string, () => void> = {
  duel() {
    const duels = duel(texts, backend);
    const caption = `${cpus()[0].model}, backend ${backend}, the fastest simdutf for each file.`;
    if (values.chart) writeFileSync(values.chart, drawChart(duels, caption));
  },
  everyday: () => void duel([...everydayTexts(), ...unlearntTexts()], backend),
  alignments: () => byAlignment(texts, backend),
  varied: () => variedStrings(texts, backend),
  operations: () => allOperations(texts, backend, false, values.only),
  short: () => allOperations(texts, backend, true, values.only),
};

const SECTIONS: Record<string, () => void> = {
  ...WITH_SIMDUTF,
  table() {
    for (const name of ALL_BACKENDS)
      if (!BACKENDS.includes(name)) reportSkipped(`backend ${name}`, "this CPU cannot run it");
    everyone(texts);
  },
  before: () =>
    values.before ? againstEarlier(texts, backend, values.before) : reportSkipped("before", "it needs --before"),
  neon: () => neonCounts(texts),
  errors: () => withErrors([...texts, ...everydayTexts()], backend),
  large: () => large(texts, backend),
  orders: () => byteOrders(texts, backend),
  rarer: () => rarer(texts, backend),
  legacy: () => legacy(texts, backend),
  cliffs: () => cliffs(backend),
  "short-calls": () => shortCalls(backend),
};

for (const section of positionals) {
  if (!BACKENDS.includes(backend)) reportSkipped(`${section} on ${backend}`, "this CPU cannot run that backend");
  else if (SIMDUTF_BUILDS.length === 0 && section in WITH_SIMDUTF) reportSkipped(section, "no simdutf was found");
  else SECTIONS[section]();
}
