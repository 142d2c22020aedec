/** Timing, and the tables that report it. */

import process from "node:process";

/** Does its work `repeats` times. */
export type Runner = (repeats: number) => void;

export interface Pace {
  rounds: number;
  /** How long one contender's turn should last. */
  turnMilliseconds: number;
  /** Count every turn, so that the collections in some of them are paid for. */
  isMean?: boolean;
}

const USUAL_PACE: Pace = { rounds: 41, turnMilliseconds: 1.5 };

function time(run: Runner, repeats: number): number {
  const start = performance.now();
  run(repeats);
  return performance.now() - start;
}

/**
 * Times contenders in alternating turns, so that a noisy spell hits them all alike.
 * Returns each one's nanoseconds per repeat: the median turn's, or the mean.
 */
export function race(runners: Runner[], pace: Pace = USUAL_PACE): number[] {
  const repeats = runners.map((run) => {
    let count = 1;
    // Twice, since one pause for compiling or collecting would cut the count short.
    while (time(run, count) < pace.turnMilliseconds || time(run, count) < pace.turnMilliseconds) count *= 2;
    return count;
  });
  const samples = runners.map((): number[] => []);
  for (let round = 0; round < pace.rounds; round++) {
    for (let turn = 0; turn < runners.length; turn++) {
      // Rotating and reversing keeps any contender from always inheriting the same one's garbage.
      const index = ((round % 2 ? runners.length - turn : turn) + (round >> 1)) % runners.length;
      samples[index].push((1e6 * time(runners[index], repeats[index])) / repeats[index]);
    }
  }
  if (pace.isMean) return samples.map((times) => times.reduce((sum, time) => sum + time) / times.length);
  return samples.map((times) => times.sort((a, b) => a - b)[times.length >> 1]);
}

let loops = 0;

/**
 * Compiles a loop of its own for each contender, since a shared one would inline only the first.
 * `expression` gives a number, and may use `turn` and the names in `scope`.
 */
export function loop(expression: string, scope: Record<string, unknown>): Runner {
  const body = `let sum = ${loops++}; for (let turn = 0; turn < repeats; turn++) sum = (sum + ${expression}) | 0; return sum;`;
  return new Function(...Object.keys(scope), `return (repeats) => { ${body} };`)(...Object.values(scope));
}

export function runtimeName(): string {
  const { bun, deno, node } = process.versions;
  return bun ? `Bun ${bun}` : deno ? `Deno ${deno}` : `Node.js ${node}`;
}

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function harmonicMean(values: number[]): number {
  return values.length / values.reduce((sum, value) => sum + 1 / value, 0);
}

export function ratio(value: number): string {
  return `${value.toFixed(2)}×`;
}

/** Prints a Markdown table. */
export function printTable(title: string, header: string[], rows: (string | number)[][]): void {
  const cells = [header, ...rows].map((row) =>
    row.map((cell) => (typeof cell === "number" ? cell.toFixed(cell < 10 ? 2 : 1) : cell)),
  );
  const widths = header.map((_, column) => Math.max(...cells.map((row) => row[column]?.length ?? 0)));
  const lines = cells.map(
    (row) => `| ${widths.map((width, column) => (row[column] ?? "").padEnd(width)).join(" | ")} |`,
  );
  lines.splice(1, 0, `|${widths.map((width) => "-".repeat(width + 2)).join("|")}|`);
  console.log(`\n### ${title}\n\n${lines.join("\n")}`);
}

export function reportSkipped(what: string, why: string): void {
  console.log(`\n**SKIPPED: ${what}** (${why})`);
}
