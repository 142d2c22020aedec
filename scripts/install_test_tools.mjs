/** Installs in advance all that the longer suites would install for themselves. */

import { installForeignTools } from "./foreign.mjs";
import { otherNode } from "./other_nodes.mjs";
import { installTestTools } from "./tools.mjs";

installTestTools();
installForeignTools();
for (const build of /** @type {const} */ (["oldest", "newest", "windows"])) otherNode(build);
