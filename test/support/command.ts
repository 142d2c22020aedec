/** The `zutf` command, on the runtime that runs the tests. */

import { resolve } from "node:path";
import { hex, run, SELF } from "./helpers.ts";

export const COMMAND = [...SELF, resolve("bin/zutf.js")];
export const QUOTED = COMMAND.map((word) => `'${word}'`).join(" ");
export const zutf = (args: string | string[], input = hex(""), cwd?) =>
  run([...COMMAND, ...(Array.isArray(args) ? args : args.split(" ").filter(Boolean))], { input, cwd });
