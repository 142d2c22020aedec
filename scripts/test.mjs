/** `npm test`, and with arguments the suites that it leaves out. Their jobs share one queue, so that no core waits. */

import "./lib/setup.mjs";
import process from "node:process";
import { ARM_CPU, foreignJobs } from "./lib/foreign.mjs";
import { STAND_IN } from "./lib/iconv_lite.mjs";
import { jobsOn, onNode, otherVersions, PINNED, runAll, testsIn } from "./lib/suites.mjs";
import { installTestTools, run, zigCommand } from "./lib/tools.mjs";

/** @param {string[]} options */
function zigTests(options, env = {}) {
  const zig = zigCommand(["build", "test", "--summary", "new", ...options]);
  return { title: `Zig ${options.join(" ")}`.trim(), command: zig.command, env: { ...zig.env, ...env } };
}

const API = testsIn("test/api", "test/encodings", "test/detect", "test/streams", "test/iconv");
/** These start many processes, or make millions of calls. */
const HEAVY = testsIn("test/cli", "test/memory");
/** It tries each case at every position, which takes a third of the API's time. */
const SWEEP = "./test/api/cases.test.ts";
/** It reads `zig/` and starts fresh processes, so it stays off the emulated platforms. */
const ROUTES = testsIn("test/routes");
const C_ROUTES = "./test/native/routes.test.ts";
const { Bun, ...ON_V8 } = PINNED;

async function reportSkippedBackends() {
  const { backends } = await import("zutf");
  for (const name of ["avx512", "avx512-paper", "avx2", "neon"].filter((name) => !backends().includes(name))) {
    const instead = { neon: "`npm run test:emulated` runs it", avx512: "its logic ran on portable stand-ins" }[name];
    console.log(`!! SKIPPED backend ${name}: this CPU cannot run it${instead ? `; ${instead}` : ""}`);
  }
}

/** For a run that is there to try another version or platform: see `IS_BRIEF` in the tests' helpers. */
const BRIEFLY = { ZUTF_TEST_BRIEF: "1" };
const UNSWEPT = API.filter((file) => file !== SWEEP);

let isPacked = false;

/** Builds every target. */
function pack() {
  if (isPacked) return;
  isPacked = true;
  run("npm", ["pack", "--silent", "--pack-destination", "zig-out"]);
  run("npm", ["pack", "--silent", "--pack-destination", "zig-out", `./${STAND_IN}`]);
}

/**
 * Each prepares what its jobs need, and returns them.
 * @type {Record<string, () => import("./lib/suites.mjs").Job[]>}
 */
const SUITES = {
  quick() {
    run(process.execPath, ["scripts/generate.mjs", "--check"]);
    return [
      zigTests([]),
      ...onNode([C_ROUTES, ...testsIn("test/layout")]),
      ...jobsOn(ON_V8, [...UNSWEPT, ...ROUTES]),
      ...jobsOn({ Bun }, [...API, ...ROUTES]),
      ...jobsOn({ Bun }, HEAVY),
    ];
  },
  programs: () => [
    ...onNode(testsIn("test/native").filter((file) => file !== C_ROUTES)),
    ...jobsOn(ON_V8, [...HEAVY, SWEEP]),
  ],
  versions() {
    installTestTools();
    return jobsOn(otherVersions(), [...API, ...ROUTES], BRIEFLY);
  },
  wasm() {
    const files = [...API.filter((file) => !file.includes("loading")), ...ROUTES, "./test/cli/files.test.ts"];
    const env = { ZUTF_BACKEND: "wasm" };
    return [...jobsOn(ON_V8, files, { ...env, ...BRIEFLY }), ...jobsOn({ Bun }, files, env)];
  },
  slow: () => [
    zigTests([], { ZUTF_SLOW: "1" }),
    ...jobsOn({ "Node.js": process.execPath }, [C_ROUTES], { ZUTF_SLOW: "1" }),
    ...jobsOn(PINNED, testsIn("test/slow")),
    ...jobsOn({ Bun }, ["./test/slow/routes.test.ts"], { ZUTF_BACKEND: "wasm" }),
    ...onNode(testsIn("test/git")),
  ],
  emulated: () => [
    zigTests(["-Dtarget=aarch64-linux-musl", "-fqemu", "-Dportable=false"], ARM_CPU),
    ...onNode(testsIn("test/emulated")),
  ],
  foreign() {
    pack();
    const command = testsIn("test/cli", "test/windows");
    return foreignJobs({ api: UNSWEPT, command, smoke: ["./test/encodings/standard_pages.test.ts"] }, BRIEFLY);
  },
  package() {
    installTestTools();
    pack();
    return testsIn("test/package").flatMap((file) => onNode([file]));
  },
};

const names = process.argv.length > 2 ? process.argv.slice(2) : ["quick"];
const unknown = names.find((name) => !Object.hasOwn(SUITES, name));
if (unknown) {
  console.error(`unknown suite "${unknown}"; there are ${Object.keys(SUITES).join(", ")}`);
  process.exit(2);
}
const isSlow = names.includes("slow");
await runAll(
  names.flatMap((name) => SUITES[name]()),
  isSlow ? { atOnce: 1, minutes: 0 } : {},
);
if (isSlow || names.includes("quick")) await reportSkippedBackends();
