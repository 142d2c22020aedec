/** Node.js: the Node-API bridge carries every call. */

import { byteLengthOf } from "../views.ts";
import { isLatin1, openBridge } from "./bridge.ts";
import { processHost, writeUnits } from "./process_host.ts";
import type { Runtime } from "./symbols.ts";

export const runtime: Runtime = {
  native: openBridge(processHost),
  lengthArgument: byteLengthOf,
  readString: writeUnits,
  environment: processHost.environment,
  builtin: { decodesUpTo: 128, decodesAsciiUpTo: 4096, hasFastFatalMode: false, encodesUpTo: 256, suits: isLatin1 },
};
