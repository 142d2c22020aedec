/** Importing this takes a fresh clone to a built package. */

import { install } from "./tools.mjs";

install();
await import("../build.mjs");
