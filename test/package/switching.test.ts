/** The manual's recipes for replacing iconv-lite, on a project that has a lock file and then moves. */

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, chmodSync, cpSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import process from "node:process";
import { BUN, put, run, test } from "../support/helpers.ts";
import { inProject, STAND_IN, succeed, TARBALL, tool, withTarball } from "../support/project.ts";

const MANUAL = readFileSync("docs/migrating.md", "utf8");
const blockOf = (heading: string, language: string) =>
  new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, "s").exec(MANUAL.split(`### ${heading}\n`)[1].split("###")[0])?.[1];

/** Serves the tarballs in its folder, and lists what it was asked for. */
const REGISTRY = `
import { createHash } from "node:crypto";
import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
const server = createServer(({ url, headers }, response) => {
  appendFileSync("requests", url + "\\n");
  const name = url.split("/")[1];
  if (!existsSync(name + "/package.json")) return response.writeHead(404).end("{}");
  const manifest = JSON.parse(readFileSync(name + "/package.json"));
  const file = name + "-" + manifest.version + ".tgz";
  const bytes = readFileSync(file);
  if (url.endsWith(".tgz")) return response.end(bytes);
  const hash = (kind, form) => createHash(kind).update(bytes).digest(form);
  const dist = { tarball: "http://" + headers.host + "/" + name + "/-/" + file, shasum: hash("sha1", "hex"), integrity: "sha512-" + hash("sha512", "base64") };
  const time = { [manifest.version]: "2020-01-01T00:00:00.000Z" };
  response.setHeader("content-type", "application/json");
  response.end(JSON.stringify({ name, time, "dist-tags": { latest: manifest.version }, versions: { [manifest.version]: { ...manifest, dist } } }));
}).listen(0, "127.0.0.1", () => console.log(server.address().port));`;

async function startRegistry(folder: string) {
  const packages = {
    "iconv-lite": [{ version: "0.4.24" }, "exports.decode = () => 'not switched';"],
    "raw-body": [
      { version: "2.0.0", dependencies: { "iconv-lite": "0.4.24" } },
      "module.exports = require('iconv-lite');",
    ],
    zutf: [{ version: "9.0.0" }, "throw new Error('a stranger published this');"],
  };
  for (const [name, [manifest, code]] of Object.entries(packages)) {
    mkdirSync(join(folder, name), { recursive: true });
    put(folder, `${name}/package.json`, JSON.stringify({ name, ...manifest }));
    put(folder, `${name}/index.js`, code);
  }
  succeed(["npm", "pack", ...Object.keys(packages).map((name) => `./${name}`)], folder);
  const server = spawn(process.execPath, [put(folder, "serve.mjs", REGISTRY)], { cwd: folder });
  return { server, url: `http://127.0.0.1:${Number(await once(server.stdout, "data"))}/` };
}

const onNode = (path: string) => `'${process.execPath}' '${tool(path)}'`;
/** The manual's heading, the program, the frozen install, and what runs a script. */
const MANAGERS = {
  npm: ["npm", undefined, "npm ci", "node"],
  "pnpm 10": ["pnpm", onNode("pnpm/bin/pnpm.cjs"), "pnpm install --frozen-lockfile", "node"],
  "pnpm 12": ["pnpm", `'${tool("@pnpm/exe.linux-x64/pnpm")}'`, "pnpm install --frozen-lockfile", "node"],
  "Yarn 1": ["Yarn", onNode("yarn-1/bin/yarn.js"), "yarn install --frozen-lockfile", "node"],
  "Yarn 4": ["Yarn", onNode("yarn-4/bin/yarn.js"), "yarn install --immutable", "yarn node"],
  Bun: ["Bun", `'${BUN}'`, "bun install --frozen-lockfile", "node"],
};

for (const [title, [heading, program, frozenInstall, node]] of Object.entries(MANAGERS)) {
  test(`${title}: the recipe survives a move and a frozen install, and fetches nothing under our name`, () =>
    inProject(async (root) => {
      const [registry, first, moved, bin] = ["registry", "first", "else where/moved", "bin"].map((name) =>
        join(root, name),
      );
      rmSync(join(root, "package.json"));
      for (const folder of [join(first, "vendor"), join(first, "member"), bin]) mkdirSync(folder, { recursive: true });
      const { server, url } = await startRegistry(registry);
      const name = heading.toLowerCase();
      if (program) chmodSync(put(bin, name, `#!/bin/sh\nexec ${program} "$@"\n`), 0o755);
      const shell = (script: string, cwd: string, home: string) => {
        mkdirSync(join(root, home), { recursive: true });
        const env = {
          PATH: `${bin}:${process.env.PATH}`,
          HOME: join(root, home),
          npm_config_registry: url,
          pnpm_config_registry: url,
          npm_config_audit: "false",
          npm_config_update_notifier: "false",
          pnpm_config_update_notifier: "false",
          DO_NOT_TRACK: "1",
          ...(title === "Yarn 1" ? { YARN_REGISTRY: url, YARN_DISABLE_SELF_UPDATE_CHECK: "true" } : {}),
          ...(title === "Yarn 4"
            ? { YARN_NPM_REGISTRY_SERVER: url, YARN_UNSAFE_HTTP_WHITELIST: "127.0.0.1", YARN_ENABLE_TELEMETRY: "0" }
            : {}),
        };
        return succeed(["env", "-i", ...Object.entries(env).map((pair) => pair.join("=")), "sh", "-ec", script], cwd);
      };
      try {
        // The app uses iconv-lite itself too, and under pnpm it is a workspace.
        const manifest = { name: "app", private: true, dependencies: { "raw-body": "^2", "iconv-lite": "^0.4" } };
        put(first, "package.json", JSON.stringify(manifest));
        put(first, "member/package.json", JSON.stringify({ name: "member", dependencies: { "raw-body": "^2" } }));
        if (name === "pnpm") put(first, "pnpm-workspace.yaml", "packages: [member]\n");
        const check = blockOf("Did it work?", "sh").replace("node", node);
        shell(`${name} install`, first, "home");
        assert.equal(shell(check, first, "home"), "iconv-lite\n");

        for (const file of [TARBALL, STAND_IN]) cpSync(file, join(first, "vendor", basename(file)));
        const added = JSON.parse(`{${blockOf(heading, "json")}}`);
        const dependencies = { ...manifest.dependencies, ...added.dependencies };
        put(first, "package.json", JSON.stringify({ ...manifest, ...added, dependencies }));
        if (name === "pnpm") appendFileSync(join(first, "pnpm-workspace.yaml"), blockOf(heading, "yaml"));
        shell(blockOf(heading, "sh"), first, "home");
        assert.equal(shell(check, first, "home"), "zutf-iconv-lite\n");

        cpSync(first, moved, {
          recursive: true,
          filter: (path) => !/^(node_modules|\.pnp.*|\.yarn)$/.test(basename(path)),
        });
        rmSync(first, { recursive: true });
        shell(frozenInstall, moved, "another home");
        assert.equal(shell(check, moved, "another home"), "zutf-iconv-lite\n");
        const use = `["raw-body", "iconv-lite"].map((name) => require(name).decode(Buffer.of(0x82, 0xa0), "sjis")) + require("zutf").backend()`;
        assert.match(shell(`${node} -p '${use}'`, moved, "another home"), /^あ,あ(?!wasm)/);
        assert.doesNotMatch(readFileSync(join(registry, "requests"), "utf8"), /zutf/);
      } finally {
        server.kill();
      }
    }));
}

test("the README has npm's recipe, and the manual names the difference from 0.4", () => {
  assert.ok(readFileSync("README.md", "utf8").includes(blockOf("npm", "json")));
  assert.match(MANUAL, /0\.4\.24/);
});

test("npm installs the tarball without a warning", () =>
  inProject((folder) => {
    const { status, stderr } = run(
      ["env", "-i", `PATH=${process.env.PATH}`, "npm", "install", "--offline", "--no-audit", TARBALL],
      { cwd: folder },
    );
    assert.deepEqual([status, stderr], [0, ""]);
  }));

test("the stand-in bundles for browsers without `stream`, and into an ES module with native code", () =>
  withTarball((folder) => {
    const use = `const iconv = require("zutf/iconv-lite");
      console.log(iconv.decode(iconv.encode("あ", "sjis"), "sjis"), iconv.supportsStreams);`;
    put(folder, "use.cjs", use);
    for (const name of ["buffer", "base64-js", "ieee754"])
      cpSync(tool(name), join(folder, "node_modules", name), { recursive: true });
    const esbuild = [tool("@esbuild/linux-x64/bin/esbuild"), "use.cjs", "--bundle"];
    succeed([...esbuild, "--platform=browser", "--outfile=esbuild.cjs"], folder);
    const options = { mode: "none", entry: "./use.cjs", output: { path: folder, filename: "webpack.cjs" } };
    const build = `require(${JSON.stringify(tool("webpack"))})(${JSON.stringify(options)}, (error, stats) => {
      if (error || stats.hasErrors()) throw error ?? new Error(stats.toString()); })`;
    succeed([process.execPath, put(folder, "build.cjs", build)], folder);
    for (const bundle of ["esbuild.cjs", "webpack.cjs"])
      assert.equal(succeed([process.execPath, bundle], folder), "あ false\n");

    const banner =
      "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);";
    succeed([...esbuild, "--platform=node", "--format=esm", `--banner:js=${banner}`, "--outfile=out/app.mjs"], folder);
    const { stdout, stderr } = run([process.execPath, join(folder, "out/app.mjs")], { cwd: resolve("/") });
    assert.deepEqual([stdout, stderr], ["あ true\n", ""]);
  }));
