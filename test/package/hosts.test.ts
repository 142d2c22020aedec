/** The packed tarball in a browser and in workerd, on loopback. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, cpSync, mkdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import process from "node:process";
import { gzipSync } from "node:zlib";
import iconvLite from "iconv-lite";
import { lacks, put, run, SAMPLE, test } from "../support/helpers.ts";
import { succeed, TARBALL, tool, withTarball } from "../support/project.ts";

const ESBUILD = [tool("@esbuild/linux-x64/bin/esbuild"), "--bundle", "--log-level=warning"];
const CHROMIUM = run(["sh", "-c", "command -v chromium"]).stdout.trim();

/** The main job past the module's windows, the standard classes and a stream. */
const JOB = `
import * as zutf from "zutf";
import * as web from "zutf/web";
// workerd allows no timer at module scope.
const fields = zutf.encodeMany(Array(9).fill("ж".repeat(99_999)));
export async function job() {
  // Long enough for a stream to yield.
  const long = new Response(new Response(fields.bytes).body.pipeThrough(new zutf.TranscodeStream("utf-8", "utf-32le")));
  if ((await long.arrayBuffer()).byteLength !== 36 * 99_999) return "cut short";
  const text = ${JSON.stringify(SAMPLE)}.repeat(300);
  const bytes = new TextEncoder().encode(text);
  const units = zutf.utf8ToUtf16(bytes);
  const streamed = new Response(new Response(units).body.pipeThrough(new zutf.TranscodeStream("auto", "utf-8")));
  const texts = [new TextDecoder("utf-16le").decode(units), new TextDecoder().decode(zutf.utf16ToUtf8(units)), new web.TextDecoder().decode(bytes), zutf.decode(units, "utf-16le"), await streamed.text()];
  return [zutf.backend(), ...texts.map((each) => each === text), zutf.validate(Uint8Array.of(0x6b, 0xff), "utf-8").consumed].join();
}`;
const EXPECTED = "wasm,true,true,true,true,true,1";

test("a browser bundle of everything is at most 125 kB gzipped, and imports nothing", () =>
  withTarball((folder) => {
    put(folder, "all.js", 'export * from "zutf"; export * from "zutf/web";');
    const bundle = succeed([...ESBUILD, "all.js", "--format=esm", "--minify"], folder);
    console.log(`the browser bundle is ${gzipSync(bundle).length} bytes gzipped`);
    assert.ok(gzipSync(bundle).length <= 125_000);
    assert.doesNotMatch(bundle, /["'](node|bun):/);
  }));

test("without zutf/tables, a multi-byte encoding says what to import, and zutf/web uses the host's decoder", () =>
  withTarball((folder) => {
    const script = `import { decode } from "zutf/wasm"; import { TextDecoder } from "zutf/wasm/web";
      const bytes = Uint8Array.of(0x82, 0xa0);
      try { decode(bytes, "sjis"); } catch (error) { console.log(error.message); }
      console.log(new TextDecoder("sjis").decode(bytes), decode(Uint8Array.of(0xc1), "cp037"));
      await import("zutf/tables");
      console.log(decode(bytes, "sjis"));
      try { decode(bytes, "cp930"); } catch (error) { console.log(error.message); }
      await import("zutf/tables/rare");
      console.log(decode(Uint8Array.of(0x0e, 0x45, 0x62), "cp930"));`;
    assert.match(
      succeed([process.execPath, put(folder, "main.js", script)], folder),
      /import "zutf\/tables"\nあ A\nあ\ncp930 .*import "zutf\/tables\/rare"\n日\n$/,
    );
    assert.ok(statSync(TARBALL).size <= 8e6, `the tarball is ${statSync(TARBALL).size} bytes`);
  }));

test('without zutf/translit, "translit" says what to import, and a bundle lacks its table', () =>
  withTarball((folder) => {
    const script = `import { decode, encode } from "zutf/wasm";
      const spelt = () => decode(encode("€", "ascii", { substitute: "translit" }));
      try { spelt(); } catch (error) { console.log(error.message); }
      await import("zutf/translit");
      console.log(spelt());`;
    assert.match(
      succeed([process.execPath, put(folder, "main.js", script)], folder),
      /import "zutf\/translit"\nEUR\n$/,
    );
    const hasTable = (imports: string) =>
      succeed([...ESBUILD, put(folder, "all.js", `export * from "zutf"; ${imports}`), "--format=esm"], folder).includes(
        "EUR",
      );
    assert.deepEqual([hasTable(""), hasTable('import "zutf/translit";')], [false, true]);
  }));

async function serve(folder: string) {
  const server = createServer(({ url }, response) => {
    if (url.startsWith("/report?")) server.emit("report", decodeURIComponent(url.slice(8)));
    const name = { "/": "index.html", "/page.js": "page.js", "/job.js": "job.bundle.js" }[url];
    response.writeHead(name ? 200 : 404, { "content-type": url === "/" ? "text/html" : "text/javascript" });
    response.end(name && readFileSync(join(folder, name)));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  return server;
}

async function onPage(folder: string, body: (page) => Promise<void>): Promise<void> {
  const server = await serve(folder);
  const { chromium } = createRequire(import.meta.url)(tool("playwright-core"));
  const browser = await chromium.launch({
    executablePath: CHROMIUM,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
  try {
    const page = await browser.newPage({ viewport: { width: 860, height: 700 } });
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    await body(page);
  } finally {
    await browser.close();
    server.close();
  }
}

async function drop(page, name: string, bytes: Buffer): Promise<void> {
  await page.evaluate(
    ([name, values]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(values)], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    },
    [name, [...bytes]],
  );
  await page.waitForFunction((name) => document.getElementById("name").textContent === name, name);
}

async function download(page): Promise<string> {
  const [file] = await Promise.all([page.waitForEvent("download"), page.click("#offer a")]);
  return readFileSync(await file.path(), "utf8");
}

test(
  "Chromium runs the main job, and the example page",
  () =>
    withTarball((folder) => {
      cpSync("examples/browser", folder, { recursive: true });
      symlinkSync(resolve("node_modules/jschardet"), join(folder, "node_modules/jschardet"));
      put(folder, "job.js", JOB);
      succeed([...ESBUILD, "page.ts", "--minify", "--outfile=page.js"], folder);
      succeed([...ESBUILD, "job.js", "--format=esm", "--outfile=job.bundle.js"], folder);
      return onPage(folder, async (page) => {
        assert.equal(await page.evaluate('import("/job.js").then(({ job }) => job())'), EXPECTED);

        const markup = "<img src=x onerror=alert(1)>";
        await drop(page, `${markup}.csv`, Buffer.from(`\ufeff${markup}\n${SAMPLE}`, "utf16le"));
        assert.equal(await page.textContent("#encoding"), "utf-16le, with a byte order mark");
        assert.ok((await page.textContent("#preview")).startsWith(markup));
        assert.deepEqual([await page.locator("img").count(), await download(page)], [0, `${markup}\n${SAMPLE}`]);

        await drop(page, "damaged.txt", Buffer.from("\ufeffName;Stadt\r\nZoë\udc00;Köln\r\nЖанна;Київ\r\n", "utf16le"));
        assert.match(await page.textContent("#problem"), /^Line 2, column 4: .*offset 32: an unpaired surrogate/);
        await page.screenshot({ path: resolve("zig-out/page.png") });

        await drop(page, "legacy.txt", Buffer.from("café\n", "latin1"));
        assert.deepEqual(
          [await page.textContent("#encoding"), await page.textContent("#offer")],
          ["unknown: choose one above", ""],
        );
        await page.selectOption("#choice", "windows-1252");
        assert.equal(await download(page), "café\n");

        await page.selectOption("#choice", "guess");
        const japanese = "これは日本語の文章です。文字コードを判定します。";
        await drop(page, "sjis.txt", iconvLite.encode(japanese, "sjis"));
        assert.deepEqual(
          [await page.textContent("#encoding"), await download(page)],
          ["shift_jis, by a guess", japanese],
        );
      });
    }),
  !CHROMIUM && "no chromium on PATH",
);

/** A hidden tab's timers are throttled, so the page does all of this with timers that never fire. */
const IN_FIREFOX = `
window.setTimeout = () => 0;
const { job } = await import("/job.js");
const dataTransfer = new DataTransfer();
dataTransfer.items.add(new File([Uint8Array.of(0xff, 0xfe, 0x16, 0x04)], "wide.txt"));
const shown = new Promise((resolve) => new MutationObserver(resolve).observe(document.getElementById("offer"), { childList: true }));
const drop = new Event("drop", { bubbles: true });
document.body.dispatchEvent(Object.defineProperty(drop, "dataTransfer", { value: dataTransfer }));
await shown;
const saved = await (await fetch(document.querySelector("#offer a").href)).text();
fetch("/report?" + encodeURIComponent([await job(), document.getElementById("encoding").textContent, saved].join(";")));`;

/** Every request but those to loopback goes to a proxy, which is the test's own server, and is refused there. */
const firefoxPreferences = (port: number) =>
  Object.entries({
    "network.proxy.type": 1,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.http_port": port,
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.ssl_port": port,
    "network.proxy.failover_direct": false,
    "network.proxy.allow_bypass": false,
    "network.dns.disabled": true,
    "network.captive-portal-service.enabled": false,
    "network.connectivity-service.enabled": false,
    "datareporting.policy.dataSubmissionEnabled": false,
  })
    .map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`)
    .join("");

test(
  "Firefox runs the main job and the example page, without timers",
  () =>
    withTarball(async (folder) => {
      cpSync("examples/browser", folder, { recursive: true });
      symlinkSync(resolve("node_modules/jschardet"), join(folder, "node_modules/jschardet"));
      put(folder, "job.js", JOB);
      succeed([...ESBUILD, "page.ts", "--minify", "--outfile=page.js"], folder);
      succeed([...ESBUILD, "job.js", "--format=esm", "--outfile=job.bundle.js"], folder);
      appendFileSync(join(folder, "index.html"), `<script type="module">${IN_FIREFOX}</script>`);
      const server = await serve(folder);
      const { port } = server.address();
      const profile = join(folder, "profile");
      mkdirSync(profile);
      put(profile, "user.js", firefoxPreferences(port));
      const firefox = spawn(
        "firefox-esr",
        ["--headless", "--no-remote", "--profile", profile, `http://127.0.0.1:${port}/`],
        {
          env: { ...process.env, HOME: folder, MOZ_CRASHREPORTER_DISABLE: "1" },
          stdio: "ignore",
          timeout: 120_000,
        },
      );
      const closed = once(firefox, "close");
      const [report] = await Promise.race([once(server, "report"), closed]);
      firefox.kill();
      await closed;
      server.close();
      assert.equal(report, `${EXPECTED};utf-16le, with a byte order mark;Ж`);
    }),
  lacks("firefox-esr", "--version"),
);

const WORKERD_CONFIG = `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [(name = "main", worker = (
    modules = [(name = "worker.js", esModule = embed "out/worker.js"), (name = "zutf.wasm", wasm = embed "out/zutf.wasm")],
    compatibilityDate = "2025-01-01",
  ))],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
);`;

test("workerd runs the main job", () =>
  withTarball(async (folder) => {
    put(
      folder,
      "worker.js",
      `${JOB.replace("export ", "")}\nexport default { fetch: async () => new Response(await job()) };`,
    );
    put(folder, "config.capnp", WORKERD_CONFIG);
    succeed(
      [
        ...ESBUILD,
        "worker.js",
        "--format=esm",
        "--conditions=workerd",
        "--loader:.wasm=copy",
        "--asset-names=[name]",
        "--outdir=out",
      ],
      folder,
    );
    const workerd = spawn(
      tool("@cloudflare/workerd-linux-64/bin/workerd"),
      ["serve", "config.capnp", "--control-fd=3"],
      { cwd: folder, stdio: ["ignore", "inherit", "inherit", "pipe"] },
    );
    try {
      const [line] = await Promise.race([once(workerd.stdio[3], "data"), once(workerd, "exit")]);
      assert.equal(await (await fetch(`http://127.0.0.1:${JSON.parse(line).port}/`)).text(), EXPECTED);
    } finally {
      workerd.kill();
    }
  }));
