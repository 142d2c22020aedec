/** Timing, and the tables that report it. */

/** Does its work `repeats` times. */
export type Runner = (repeats: number) => void;

export interface Pace {
  rounds: number;
  /** How long one contender's turn should last. */
  turnMilliseconds: number;
}

const USUAL_PACE: Pace = { rounds: 41, turnMilliseconds: 1.5 };

function time(run: Runner, repeats: number): number {
  const start = performance.now();
  run(repeats);
  return performance.now() - start;
}

/**
 * Times contenders in alternating turns, so that a noisy spell hits them all alike.
 * Returns each one's median nanoseconds per repeat.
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
  return samples.map((times) => times.sort((a, b) => a - b)[times.length >> 1]);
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
