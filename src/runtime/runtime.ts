/**
 * Picks the loader when zutf runs from source. In the package, `scripts/build.mjs` replaces this
 * file and export conditions choose, so that no bundle holds another runtime's loader.
 */

import type { Runtime } from "./symbols.ts";

const name = "Bun" in globalThis ? "bun" : "Deno" in globalThis ? "deno" : "node";
const loader: { runtime: Runtime } = await {
  bun: () => import("./bun.ts"),
  deno: () => import("./deno.ts"),
  node: () => import("./node.ts"),
}[name]();

export const runtime: Runtime = loader.runtime;
