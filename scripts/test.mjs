/** `npm test`, and with an argument the suites that it leaves out. */

import "./setup.mjs";
import process from "node:process";
import { foreignJobs } from "./foreign.mjs";
import { STAND_IN } from "./iconv_lite.mjs";
import { jobsOn, onNode, otherVersions, PINNED, runAll, testsIn } from "./suites.mjs";
import { installTestTools, run, zigCommand } from "./tools.mjs";

/** @param {string[]} options */
function zigTests(options, env = {}) {
  const zig = zigCommand(["build", "test", "--summary", "new", ...options]);
  return { title: `Zig ${options.join(" ")}`.trim(), command: zig.command, env: { ...zig.env, ...env } };
}

/** These start many processes, or make millions of calls. */
const isHeavy = (/** @type {string} */ file) => /\/(cli|memory)[^/]*$/.test(file);
const API = testsIn("test").filter((file) => !isHeavy(file));
const HEAVY = testsIn("test").filter(isHeavy);
/** It tries each case at every position, which takes a third of the API's time. */
const SWEEP = "./test/cases.test.ts";
const { Bun, ...ON_V8 } = PINNED;

async function reportSkippedBackends() {
  const { backends } = await import("zutf");
  for (const name of ["avx512", "avx512-paper", "avx2", "neon"].filter((name) => !backends().includes(name))) {
    const instead = { neon: "`npm run test:emulated` runs it", avx512: "its logic ran on portable stand-ins" }[name];
    console.log(`!! SKIPPED backend ${name}: this CPU cannot run it${instead ? `; ${instead}` : ""}`);
  }
}

/** @type {Record<string, () => unknown>} */
const SUITES = {
  async quick() {
    run(process.execPath, ["scripts/generate.mjs", "--check"]);
    const brief = API.filter((file) => file !== SWEEP);
    await runAll([zigTests([]), ...jobsOn(ON_V8, brief), ...jobsOn({ Bun }, API), ...jobsOn({ Bun }, HEAVY)]);
    await reportSkippedBackends();
  },
  programs() {
    return runAll([...onNode(testsIn("test/native")), ...jobsOn(ON_V8, [...HEAVY, SWEEP])]);
  },
  versions() {
    installTestTools();
    return runAll(jobsOn(otherVersions(), API));
  },
  wasm() {
    const files = [...API.filter((file) => !file.includes("loading")), "./test/cli_files.test.ts"];
    return runAll(jobsOn(PINNED, files, { ZUTF_BACKEND: "wasm" }));
  },
  async slow() {
    await runAll(
      [zigTests([], { ZUTF_SLOW: "1" }), ...jobsOn(PINNED, testsIn("test/slow")), ...onNode(testsIn("test/git"))],
      { atOnce: 1, minutes: 0 },
    );
    await reportSkippedBackends();
  },
  emulated() {
    return runAll([
      zigTests(["-Dtarget=aarch64-linux-musl", "-fqemu", "-Dportable=false"]),
      ...onNode(testsIn("test/emulated")),
    ]);
  },
  /** Needs the tarball that `package` leaves. */
  foreign() {
    return runAll(
      foreignJobs({
        api: API.filter((file) => file !== SWEEP),
        command: [...HEAVY.filter((file) => file.includes("/cli")), ...testsIn("test/windows")],
        smoke: ["./test/code_pages.test.ts"],
      }),
    );
  },
  package() {
    installTestTools();
    run("npm", ["pack", "--silent", "--pack-destination", "zig-out"]);
    run("npm", ["pack", "--silent", "--pack-destination", "zig-out", `./${STAND_IN}`]);
    return runAll(testsIn("test/package").flatMap((file) => onNode([file])));
  },
};

await SUITES[process.argv[2] ?? "quick"]();
