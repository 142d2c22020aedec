/** A seeded sample of the test of every route. `test/slow/routes.test.ts` runs all of it. */

import { IS_BRIEF } from "../support/helpers.ts";
import { testEveryRoute } from "./suite.ts";

testEveryRoute(IS_BRIEF ? 0 : 1);
