/** Real packages, unchanged, on the stand-in for iconv-lite that one override installs. */

import assert from "node:assert/strict";
import { cpSync, mkdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { BUN, DENO, put, run, test } from "../support/helpers.ts";
import { inProject, STAND_IN, succeed, TARBALL, tool } from "../support/project.ts";

const SWITCH = { dependencies: { zutf: `file:${TARBALL}` }, overrides: { "iconv-lite": `file:${STAND_IN}` } };

const PROGRAM = String.raw`
const { createRequire } = require("node:module");
const { once } = require("node:events");
const SJIS = Buffer.from("93fa967b8cea", "hex");

async function main() {
  const users = ["raw-body", "body-parser", "needle", "mailparser", "mysql2", "tedious", "whatwg-encoding"];
  const isOurs = (user) => createRequire(require.resolve(user))("iconv-lite") === require("zutf/iconv-lite");
  const results = { others: users.filter((user) => !isOurs(user)) };

  const express = require("express");
  const server = express()
    .post("/", express.text(), (request, response) => response.json(request.body))
    .get("/", (_, response) => response.writeHead(200, { "content-type": "text/plain; charset=Shift_JIS" }).end(SJIS))
    .listen(0, "127.0.0.1");
  await once(server, "listening");
  const url = "http://127.0.0.1:" + server.address().port;
  const posted = await fetch(url, { method: "POST", body: SJIS, headers: { "content-type": "text/plain; charset=Shift_JIS" } });
  results.express = await posted.json();
  results.needle = (await require("needle")("get", url, { use_proxy_from_env_var: false })).body;

  const head = "Subject: =?gb2312?B?1tDOxA==?=\r\nContent-Type: text/plain; charset=koi8-r\r\n\r\n";
  const mail = await require("mailparser").simpleParser(Buffer.concat([Buffer.from(head), Buffer.of(0xc4, 0xc1)]));
  results.mailparser = mail.subject + mail.text;

  const mysql = require("./node_modules/mysql2/lib/parsers/string.js");
  results.mysql2 = ["cesu8", "sjis", "utf8"].map((name) => mysql.decode(mysql.encode("日本🦊", name), name, 0)).join();

  const { TYPES } = require("tedious");
  const collation = { codepage: "CP1251" };
  const field = TYPES.VarChar.validate("да", collation);
  const { readValue } = require("tedious/lib/value-parser");
  results.tedious = readValue(Buffer.concat([Buffer.of(2, 0), field]), 0, { type: TYPES.VarChar, collation, dataLength: 9 }, {}).value;

  const page = Buffer.concat([Buffer.from("<meta charset=shift_jis><p>"), SJIS]);
  results.jsdom = new (require("jsdom").JSDOM)(page).window.document.querySelector("p").textContent;
  console.log(JSON.stringify(results));
  process.exit(0);
}
main();`;

const EXPECTED = {
  others: [],
  express: "日本語",
  needle: "日本語",
  mailparser: "中文да",
  mysql2: "日本🦊,日本?,日本🦊",
  tedious: "да",
  jsdom: "日本語",
};

test("npm: Express, needle, mailparser, mysql2, tedious and jsdom, natively and on WebAssembly", () =>
  inProject((folder) => {
    const manifest = JSON.parse(readFileSync("test/tools/dependents/package.json", "utf8"));
    const lock = JSON.parse(readFileSync("test/tools/dependents/package-lock.json", "utf8"));
    // As when a user adds the override, and has npm look at iconv-lite again.
    const filter = (path: string) => !path.endsWith("/iconv-lite");
    cpSync("test/tools/dependents/node_modules", join(folder, "node_modules"), {
      recursive: true,
      verbatimSymlinks: true,
      filter,
    });
    for (const path of Object.keys(lock.packages)) if (!filter(path)) delete lock.packages[path];
    put(folder, "package-lock.json", JSON.stringify(lock));
    put(
      folder,
      "package.json",
      JSON.stringify({ ...manifest, ...SWITCH, dependencies: { ...manifest.dependencies, ...SWITCH.dependencies } }),
    );
    succeed(["npm", "install", "--offline", "--ignore-scripts", "--no-audit"], folder);
    put(folder, "main.cjs", PROGRAM);
    for (const runtime of [[process.execPath], [BUN], ["env", "ZUTF_BACKEND=wasm", process.execPath]])
      assert.deepEqual(JSON.parse(succeed([...runtime, "main.cjs"], folder)), EXPECTED, runtime[0]);

    const typed = `import iconv, { decode, type DecodeOptions, type Iconv } from "iconv-lite";
      const same: typeof Iconv = iconv;
      const options: DecodeOptions = { stripBOM: false };
      iconv.defaultCharSingleByte = "_";
      console.log(decode(iconv.encode("да🦊", "koi8-r"), "koi8-r", options).toUpperCase());`;
    const types = ["--typeRoots", resolve("node_modules/@types"), "--types", "node", "--skipLibCheck"];
    succeed(
      [
        process.execPath,
        tool("typescript-5.6/bin/tsc"),
        "--strict",
        "--module",
        "nodenext",
        ...types,
        put(folder, "typed.mts", typed),
      ],
      folder,
    );
    for (const runtime of [[process.execPath], [BUN], [DENO, "run", "-A"]])
      assert.equal(succeed([...runtime, "typed.mjs"], folder), "ДА__\n");
    const { stdout, stderr } = run([process.execPath, "--no-addons", "typed.mjs"], { cwd: folder });
    assert.deepEqual([stdout, stderr.includes("WebAssembly")], ["ДА__\n", true]);
  }));

test("Bun: the same line serves packages that ask for 0.6 and for 0.7", () =>
  inProject((folder) => {
    const dependencies = { ...SWITCH.dependencies };
    for (const [name, range] of Object.entries({ older: "^0.6.3", newer: "~0.7.0" })) {
      mkdirSync(join(folder, name));
      put(
        folder,
        `${name}/package.json`,
        JSON.stringify({ name, version: "1.0.0", dependencies: { "iconv-lite": range } }),
      );
      put(folder, `${name}/index.js`, 'module.exports = require("iconv-lite");');
      succeed(["npm", "pack", `./${name}`], folder);
      dependencies[name] = `file:./${name}-1.0.0.tgz`;
    }
    cpSync(STAND_IN, join(folder, "stand-in.tgz"));
    put(folder, "package.json", JSON.stringify({ dependencies, overrides: { "iconv-lite": "file:./stand-in.tgz" } }));
    // Nothing listens there, so nothing can come from a registry.
    succeed([BUN, "install", "--ignore-scripts", "--registry", "http://127.0.0.1:1", "--cache-dir", "cache"], folder);
    const script =
      'console.log(["older", "newer"].map((name) => require(name) === require("zutf/iconv-lite") && require(name).decode(Buffer.of(0x82, 0xa0), "sjis")).join());';
    assert.equal(succeed([BUN, put(folder, "main.cjs", script)], folder), "あ,あ\n");
  }));
