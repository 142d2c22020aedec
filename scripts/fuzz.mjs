/** `npm run fuzz [-- MINUTES [SEED]]`: half the time on the backends, half on the TypeScript API. */

import "./lib/setup.mjs";
import process from "node:process";
import { jobsOn, PINNED, runAll } from "./lib/suites.mjs";
import { run, zig } from "./lib/tools.mjs";

const [minutes, seed] = [process.argv[2] ?? 20, process.argv[3] ?? Date.now() % 2 ** 30].map(Number);
if (!(minutes > 0) || !Number.isSafeInteger(seed) || seed < 0) {
  console.error("usage: npm run fuzz [-- MINUTES [SEED]]");
  process.exit(2);
}
console.log(`To repeat this run: npm run fuzz -- ${minutes} ${seed}`);
zig(["build", "fuzzer"]);
run("zig-out/bin/fuzz", [`${Math.ceil(30 * minutes)}`, `${seed}`]);
Object.assign(process.env, { ZUTF_FUZZ_SECONDS: `${10 * minutes}`, ZUTF_FUZZ_SEED: `${seed}` });
await runAll(jobsOn(PINNED, ["./test/api/fuzz.test.ts"]), { atOnce: 1, minutes: 0 });
