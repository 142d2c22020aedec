/** The figures that go into the manual. `npm run bench -- --write` copies them to its tables. */

import { appendFileSync } from "node:fs";
import process from "node:process";
import { geometricMean, ratio } from "./race.ts";

/** `table` is the name in a comment above the table, and `row` the text of a row's first cell. */
export function publish(table: string, row: string, column: string, text: string): void {
  const path = process.env.ZUTF_BENCH_FIGURES;
  if (path) appendFileSync(path, `${JSON.stringify([table, row, column, text])}\n`);
}

/** The geometric mean, and in brackets the worst. */
export function summary(ratios: number[]): string {
  return ratios.length === 1 ? ratio(ratios[0]) : `${ratio(geometricMean(ratios))} (${ratio(Math.min(...ratios))})`;
}

/** Prints the summary of some cells, and publishes it. */
export function conclude(table: string, row: string, column: string, ratios: number[]): void {
  if (ratios.length === 0) return;
  console.log(`${row}, ${column}: ${summary(ratios)}`);
  publish(table, row, column, summary(ratios));
}

/** A table's column for the runtime that is running. */
export function runtimeColumn(): string {
  const { bun, deno, node } = process.versions;
  return bun ? "Bun" : deno ? "Deno" : `Node.js ${Number.parseInt(node, 10)}`;
}
