/** What glibc and ICU have said is kept in `answers.json.br`, so that only a new question needs them installed. */

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { brotliCompressSync, brotliDecompressSync, constants } from "node:zlib";
import type { Mapping } from "./converters.ts";

const PATH = "scripts/tables/answers.json.br";
const answers: Record<string, unknown> = existsSync(PATH)
  ? JSON.parse(brotliDecompressSync(readFileSync(PATH)).toString())
  : {};
let hasNewAnswers = false;

export function remembered<Answer>(question: string, ask: () => Answer): Answer {
  hasNewAnswers ||= !(question in answers);
  answers[question] ??= ask();
  return answers[question] as Answer;
}

/** Each pair as its steps from the one before, which compresses far better. */
const stepsOf = (pairs: number[][]): number[] =>
  pairs.flat().map((number, index, all) => number - (all[index - 2] ?? 0));

function pairsOf(steps: number[]): [number, number][] {
  const pairs: [number, number][] = [];
  for (let [at, key, value] = [0, 0, 0]; at < steps.length; at += 2) {
    [key, value] = [key + steps[at], value + steps[at + 1]];
    pairs.push([key, value]);
  }
  return pairs;
}

export function rememberedMapping(question: string, ask: () => Mapping): Mapping {
  const [source, reads, unwritten, oneWay] = remembered(question, () => {
    const { source, reads, writes } = ask();
    const unwritten = [...reads].filter(([code, value]) => writes.get(value) !== code);
    const oneWay = [...writes].filter(([value, code]) => reads.get(code) !== value);
    return [source, stepsOf([...reads]), stepsOf(unwritten), stepsOf(oneWay)] as const;
  });
  const onlyRead = new Map(pairsOf(unwritten));
  const both = pairsOf(reads).flatMap(([code, value]): [number, number][] =>
    onlyRead.has(code) ? [] : [[value, code]],
  );
  return { source, reads: new Map(pairsOf(reads)), writes: new Map([...both, ...pairsOf(oneWay)]) };
}

export function keepAnswers(): void {
  const params = { [constants.BROTLI_PARAM_QUALITY]: 9, [constants.BROTLI_PARAM_LGWIN]: 24 };
  if (hasNewAnswers) writeFileSync(PATH, brotliCompressSync(JSON.stringify(answers), { params }));
}
