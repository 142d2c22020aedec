/**
 * The runtime under the unbundled source. In each bundle that ships, `scripts/lib/bundle.mjs` puts that
 * runtime's own file in place of this one.
 */

import type { Runtime } from "./interface.ts";

/**
 * Deno reads no package.json outside its own project, and so cannot resolve `#runtime`. It ignores the
 * query, while Bun's bundler finds no such file and, inside `try`, leaves this loader out.
 */
async function importDeno(): Promise<{ runtime: Runtime }> {
  try {
    // biome-ignore lint/suspicious/noTsIgnore: tsc finds no such file either, but Deno's checker does.
    // @ts-ignore
    return await import("./deno.ts?direct");
  } catch (cause) {
    if ((cause as { code?: string }).code !== "ERR_MODULE_NOT_FOUND") throw cause;
    throw new Error("zutf has not been built. Run `npm run build` in its folder.", { cause });
  }
}

export const runtime: Runtime = (
  await ("Deno" in globalThis ? importDeno() : /* @ts-types="./deno.ts" */ import("#runtime"))
).runtime;
