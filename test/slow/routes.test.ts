/** The whole of the test of every route. */

import { testEveryRoute } from "../routes/suite.ts";

testEveryRoute(2);
