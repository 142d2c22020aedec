/** End to end: mailparser, unchanged, reads a mailbox on iconv-lite and on its stand-in. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import real from "iconv-lite";
import { printTable, ratio, reportSkipped, runtimeName } from "../support/race.ts";
import { inEncoding, loadTexts, randomSource } from "../support/texts.ts";

type Parse = (message: Buffer, options: object) => Promise<{ text: string }>;

const { values } = parseArgs({ options: { corpus: { type: "string" } } });
const PROJECT = resolve("test/tools/dependents");
const [MESSAGES, CHARACTERS, ROUNDS] = [300, 10_000, 11];
/** As an indexer would ask: the text alone. */
const OPTIONS = { skipTextToHtml: true, skipTextLinks: true };

/** Loads a fresh copy of mailparser, in which every `require("iconv-lite")` gives `iconv`. */
function parserOn(iconv: unknown): Parse {
  const require = createRequire(`${PROJECT}/`);
  require("mailparser");
  for (const path of Object.keys(require.cache).filter((each) => each.startsWith(PROJECT))) {
    if (path.endsWith("iconv-lite/lib/index.js")) Object.assign(require.cache[path] ?? {}, { exports: iconv });
    else delete require.cache[path];
  }
  return require("mailparser").simpleParser;
}

async function compare(): Promise<void> {
  const [texts, random] = [loadTexts(values.corpus), randomSource(1)];
  const sources = ["shift_jis", "gbk", "euc-kr", "cp1251"].map((name) => [name, inEncoding(texts, name)[0].repeat(2)]);
  const messages = Array.from({ length: MESSAGES }, (_, index) => {
    const [name, source] = sources[index % sources.length];
    const start = random(source.length - CHARACTERS);
    const head = `Subject: ${index}\r\nContent-Type: text/plain; charset=${name}\r\nContent-Transfer-Encoding: 8bit\r\n\r\n`;
    return Buffer.concat([Buffer.from(head), real.encode(source.slice(start, start + CHARACTERS), name)]);
  });
  const parsers = [real, createRequire(resolve("package.json"))("zutf/iconv-lite")].map(parserOn);
  const times = parsers.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    const bodies: string[][] = [[], []];
    for (const index of round % 2 ? [0, 1] : [1, 0]) {
      const start = performance.now();
      for (const message of messages) bodies[index].push((await parsers[index](message, OPTIONS)).text);
      times[index].push(performance.now() - start);
    }
    assert.deepEqual(bodies[0], bodies[1]);
  }
  const [before, after] = times.map((list) => list.sort((a, b) => a - b)[ROUNDS >> 1]);
  printTable(
    `${runtimeName()}: mailparser on ${MESSAGES} messages of ${CHARACTERS} characters, in ms`,
    ["iconv-lite", "zutf", "ratio"],
    [[before, after, ratio(before / after)]],
  );
}

if (existsSync(`${PROJECT}/node_modules`)) await compare();
else reportSkipped("mailbox", "`npm ci --prefix test/tools/dependents` installs mailparser");
