/** Installs in advance all that the longer suites would install for themselves. */

import { otherNode } from "./lib/conda.mjs";
import { installForeignTools } from "./lib/foreign.mjs";
import { installTestTools } from "./lib/tools.mjs";

installTestTools();
installForeignTools();
for (const build of /** @type {const} */ (["oldest", "newest", "windows"])) otherNode(build);
