/** Signals during a replacement, and folders whose real path is of no use. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { linkSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { backend } from "zutf";
import { COMMAND, QUOTED } from "../support/command.ts";
import { inFolder, LINUX_ONLY, lacks, put, RUNTIME, run, test } from "../support/helpers.ts";

const [OLD, NEW] = ["latin1", "utf8"].map((name) => Buffer.from("café\n".repeat(120_000), name));
const shell = (script: string, cwd: string, prefix: string[] = []) => run([...prefix, "sh"], { input: script, cwd });

test(
  "no signal that can be caught leaves a file half copied",
  () =>
    inFolder((folder) => {
      const named = ["SIGQUIT", "SIGUSR2", "SIGALRM", "SIGXCPU", "SIGVTALRM"];
      const others = backend() === "wasm" ? [] : ["SIGIO", "SIGSTKFLT", "40", "64"];
      const file = put(folder, "text", OLD);
      // An attribute that a new file would lack makes it copy, and the link shows that it did.
      assert.equal(run(["setfattr", "-n", "user.mark", "-v", "1", file]).status, 0);
      linkSync(file, join(folder, "twin"));
      for (const [ZUTF_BACKEND, signals] of [
        [backend(), [...named, ...others]],
        ["wasm", named],
      ])
        for (const signal of signals) {
          put(folder, "text", OLD);
          const inject = ["strace", "-o", "/dev/null", "-P", file, "-e", `inject=write:signal=${signal}:when=1`];
          const command = ["prlimit", "--core=0", ...inject, ...COMMAND, "-s", "-i", "-f", "CP1252", file];
          const { status } = run(command, { cwd: folder, env: { ZUTF_BACKEND } });
          const label = `${signal} on ${ZUTF_BACKEND}`;
          assert.ok(readFileSync(join(folder, "twin")).equals(NEW), label);
          assert.deepEqual(readdirSync(folder).sort(), ["text", "twin"], label);
          // Deno relays a signal through another thread, so a job that is done may end first.
          if (RUNTIME !== "deno") assert.notEqual(status, 0, label);
        }
    }),
  LINUX_ONLY || lacks("strace", "true") || lacks("setfattr", "--version"),
);

test(
  "under nohup, a hangup is ignored",
  () =>
    inFolder((folder) => {
      const script = `mkfifo in; nohup ${QUOTED} -f CP1252 -o out in 2>/dev/null &
        exec 3>in; kill -HUP $!; sleep 0.2; printf 'caf\\351' >&3; exec 3>&-; wait $!; echo $?; cat out`;
      assert.equal(shell(script, folder).stdout, "0\ncafé");
    }),
  LINUX_ONLY ||
    (RUNTIME !== "bun" && "Node.js and Deno forget, as they start, that a hangup was ignored") ||
    (backend() === "wasm" && "WebAssembly cannot ask"),
);

const CONVERSIONS = `printf 'caf\\351' > a; ${QUOTED} -f CP1252 -o b a && ${QUOTED} -s -i -f CP1252 a && cat a b`;

test(
  "a folder's path need not be UTF-8",
  () =>
    inFolder((folder) => {
      const script = `mkdir "$(printf 'caf\\351')"; cd caf*; ${CONVERSIONS}; cd ..; rm -r caf*`;
      const { stdout, stderr } = shell(script, folder);
      assert.equal(stdout, "cafécafé", stderr);
    }),
  LINUX_ONLY,
);

test(
  "the folders above need not be searchable",
  () =>
    inFolder((folder) => {
      const asUser = process.getuid() === 0 ? ["setpriv", "--bounding-set", "-dac_override,-dac_read_search"] : [];
      const script = `mkdir -p shut/open; cd shut/open; chmod 0 ..; ${CONVERSIONS}; chmod 755 '${folder}/shut'`;
      const { stdout, stderr } = shell(script, folder, asUser);
      assert.equal(stdout, "cafécafé", stderr);
    }),
  LINUX_ONLY || lacks("setpriv", "--version"),
);
