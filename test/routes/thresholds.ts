/** The sizes at which zutf may change its route, read from the constants wherever they are. */

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const DEFINITION = /(?:\bconst (\w+)(?:: \w+)? = ([\w *+\-/<()]+);|\b(\w+): (\d[\d_ *<]*)(?=,| }))/g;
const NAMES_A_SIZE =
  /bytes|units|fields|most|least|longest|shortest|input|turn|run$|reach|patience|up_?to$|_from$|[a-z]From$/i;
/** The kernels' tests try every smaller size. A larger constant is a limit, which `test/slow/sizes.test.ts` meets. */
const [SMALLEST, LARGEST] = [16, 2 ** 24];

function sources(): string[] {
  return ["src", "zig"].flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((name) => /\.(ts|zig)$/.test(name) && !/^(test|data|cli)\b/.test(name))
      .sort()
      .map((name) => readFileSync(join(folder, name), "utf8")),
  );
}

function definitionsIn(source: string): [string, string][] {
  return Array.from(source.matchAll(DEFINITION), (match) => [match[1] ?? match[3], match[2] ?? match[4]]);
}

/** NaN unless it is arithmetic on decimal numbers and other such constants. */
function evaluate(expression: string, scope: Map<string, string>, depth = 0): number {
  const inner = (name) => (scope.has(name) && depth < 5 ? evaluate(scope.get(name), scope, depth + 1) : Number.NaN);
  const arithmetic = expression.replace(/\b[a-z]\w*/gi, (name) => `(${inner(name)})`);
  return /^[\d_ *+\-/<()]+$/.test(arithmetic) && !/\) *\(/.test(arithmetic)
    ? new Function(`return ${arithmetic}`)()
    : Number.NaN;
}

function scan(): Map<number, string[]> {
  const texts = sources();
  const everywhere = texts.flatMap(definitionsIn);
  const found = new Map<number, string[]>();
  for (const text of texts) {
    const own = definitionsIn(text);
    const scope = new Map([...everywhere, ...own]);
    const unnamed = Array.from(text.matchAll(/[<>]=? (2 \*\* \d+)/g), ([, power]) => [power, power]);
    for (const [name, expression] of [...own.filter(([name]) => NAMES_A_SIZE.test(name)), ...unnamed]) {
      const size = evaluate(expression, scope);
      if (Number.isInteger(size) && size >= SMALLEST && size <= LARGEST)
        found.set(size, [...(found.get(size) ?? []), name]);
    }
  }
  return new Map([...found].sort(([a], [b]) => a - b));
}

/** The names of the constants that have each size, in ascending order. */
export const THRESHOLDS = scan();
