/** Node.js: the Node-API bridge carries every call. */

import { openBridge } from "./bridge.ts";
import { processHost, writeUnits } from "./process_host.ts";
import type { Runtime } from "./symbols.ts";
import { arrays, isLatin1 } from "./v8.ts";

export const runtime: Runtime = {
  native: openBridge(processHost),
  arrays,
  readString: writeUnits,
  environment: processHost.environment,
  builtin: {
    decodesUpTo: 128,
    decodesAsciiUpTo: 4096,
    decodesMostText: false,
    // It sizes the string and then fills it, and crashes if the bytes change in between.
    survivesRaces: false,
    widensLatin1: false,
    hasFastFatalMode: false,
    encodesUpTo: 256,
    suits: isLatin1,
  },
};
