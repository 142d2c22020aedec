/**
 * Picks the loader when zutf runs from source. The package has a one-line file here instead, which
 * leaves the choice to the conditions in package.json, so no bundle holds another runtime's loader.
 */

import type { Runtime } from "./symbols.ts";

const name = "Bun" in globalThis ? "bun" : "Deno" in globalThis ? "deno" : "node";
const loader: { runtime: Runtime } = await { bun: () => import("./bun.ts"), deno: () => import("./deno.ts"), node: () => import("./node.ts") }[name]();

export const runtime: Runtime = loader.runtime;
