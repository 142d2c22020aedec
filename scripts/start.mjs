/** `npm start [-- FILE]`: transcodes a file under Bun and under Deno. */

import "./lib/setup.mjs";
import { resolve } from "node:path";
import process from "node:process";
import { BUN, DENO, run } from "./lib/tools.mjs";

const file = process.argv[2] ? resolve(process.env.INIT_CWD ?? ".", process.argv[2]) : "examples/multilingual.txt";
run(BUN, ["examples/round_trip.ts", file]);
run(DENO, ["run", "--allow-ffi", "--allow-read", "examples/round_trip.ts", file]);
