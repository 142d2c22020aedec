/** No conversion leaves a file with a false name for its own encoding. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { decode, encode } from "zutf";
import { decodeDocument } from "zutf/web";
import { zutf } from "../support/command.ts";
import { inFolder, put, test } from "../support/helpers.ts";

const RUSSIAN = "<p>Привет, как дела</p>\n";
const xml = (label: string) => `<?xml version="1.0" encoding="${label}"?>\n`;
const meta = (label: string) => `<meta charset="${label}">\n`;

/** Runs `-i` on the texts, saved in `from`, and gives `check` each one's bytes and messages. */
function inPlace(options: string, from: string, texts: string[], check) {
  return inFolder((folder) => {
    const paths = texts.map((text, index) => put(folder, `f${index}`, encode(text, from)));
    const { stderr } = zutf(`-i ${options} ${texts.map((_, index) => `f${index}`).join(" ")}`, undefined, folder);
    for (const [index, path] of paths.entries())
      check(
        readFileSync(path),
        stderr
          .split("\n")
          .filter((line) => line.includes(` f${index}: `))
          .join("\n"),
        index,
      );
  });
}

const assertLeftAlone = (options: string, from: string, texts: string[], reason: RegExp) =>
  inPlace(options, from, texts, (bytes, said, index) => {
    assert.ok(bytes.equals(encode(texts[index], from)), texts[index].slice(0, 80));
    assert.match(said, reason);
  });

test("every declaration in the head is read and corrected, however late, and each edit is reported", () => {
  const pages = [
    (label) => `${xml(label)}<html><head><script src="a.js"/>${meta(label)}`,
    (label) => `<html><script>${"let a = 1 > 0;\n".repeat(90)}</script>${meta(label)}`,
    (label) => `\r\n<html><title>Дом</title><style>${"p { margin: 0 }\n".repeat(5000)}</style>${meta(label)}`,
    (label) => meta(` ${label} `),
    (label) => `<?php echo $a->b; ?><script>s = '${meta("koi8-r")}'</script><!-- charset=koi8-r -->${meta(label)}`,
  ];
  const texts = pages.map((page) => page("windows-1251") + RUSSIAN);
  return inPlace("--fallback CP1252", "cp1251", texts, (bytes, said, index) => {
    assert.equal(`${bytes}`, pages[index]("utf-8") + RUSSIAN);
    assert.equal(said.match(/line \d+: .* from windows-1251 to utf-8/g).length, index === 0 ? 2 : 1);
  });
});

test("a label in any other format leaves the file alone, and the message has its line", async () => {
  const labels = [
    "# coding: cp1251",
    ";; -*- coding: windows-1251-dos -*-",
    '@charset "Windows-1251";',
    '<%@ page pageEncoding="CP1251" %>',
    '"Content-Type: text/plain; charset=CP1251\\n"',
    "#pragma code_page(1251)",
    "N;CHARSET=windows-1251;ENCODING=8BIT:",
    "CHARSET:1251",
    "1 CHAR ANSI",
    "\\usepackage[cp1251]{inputenc}",
    "SET NAMES cp1251;",
    "/*!40101 SET NAMES cp1251 */;",
    "SET CP1251",
    "@chcp 1251 > nul",
    "# coding: mbcs",
    ";; -*- coding: iso-latin-1-unix -*-",
    "\\usepackage[ansinew]{inputenc}",
    `{* a template *}${meta("windows-1251")}`,
    `{* ${"long ".repeat(4000)} *}${meta("windows-1251")}`,
  ];
  const texts = labels.map((label, index) => `${["\n", "\r\n"][index % 2]}${label}\n${RUSSIAN}`);
  for (const page of ["CP1251", "CP1252"])
    await assertLeftAlone(`--fallback ${page}`, "cp1251", texts, /not replaced: it declares .* on line 2, /);
  await inPlace("-f CP1251 --force", "cp1251", texts, (bytes, said, index) => {
    assert.equal(`${bytes}`, texts[index]);
    assert.match(said, /warning: the output still declares/);
  });
  const atEnd = `Text\n${RUSSIAN.repeat(999)}% Local Variables:\n% coding: cp1251\n% End:\n`;
  await assertLeftAlone("-f CP1251", "cp1251", [atEnd], /on line 1002, /);
  await assertLeftAlone("-t CP1251", "utf-8", [`/*!50503 SET NAMES utf8mb4 */;\n${RUSSIAN}`], /on line 1, /);
  const prose = ["the encoding is unknown", "decoding it is slow", "Set it up", "SET NO=1", "Set 500 aside"];
  const harmless = ["# coding: utf-8", "charset=us-ascii", ...prose].map((line) => `${line}\n${RUSSIAN}`);
  await inPlace("--fallback CP1251", "cp1251", harmless, (bytes, _, index) =>
    assert.equal(`${bytes}`, harmless[index]),
  );
});

test("a label that a BOM outweighed is not left false when the BOM goes", async () => {
  const page = `\ufeff${meta("windows-1252")}${RUSSIAN}`;
  for (const options of ["", "-f utf-8 --bom strip"])
    await inPlace(options, "utf-8", [page], (bytes) => assert.equal(`${bytes}`, meta("utf-8") + RUSSIAN));
  await inPlace("--bom keep --newline lf", "utf-8", [`${page}\r\n`], (bytes) => assert.equal(`${bytes}`, `${page}\n`));
  await assertLeftAlone("", "utf-8", [`\ufeff@charset "windows-1252";\n${RUSSIAN}`], /not replaced: it declares/);
});

test("a copy's declaration is corrected, unless -f is given", () =>
  inFolder((folder) => {
    put(folder, "in", encode(xml("koi8-r") + RUSSIAN, "koi8-r"));
    for (const [options, label] of [
      ["", "utf-8"],
      ["-f koi8-r", "koi8-r"],
    ]) {
      zutf(`${options} -o ${label} in`, undefined, folder);
      assert.equal(readFileSync(join(folder, label), "utf8"), xml(label) + RUSSIAN);
    }
  }));

test("XML gets a label that parsers read rightly, where it needs one", async () => {
  const bare = '<?xml version="1.0"?>\n';
  for (const [to, before, body, after] of [
    ["cp1252", bare, "<a>é</a>", xml("windows-1252")],
    ["utf-16", bare, "<a>é</a>", bare],
    ["utf-16be", xml("utf-8"), "<a>é</a>", xml("utf-16be")],
    ["cp037", xml("utf-8"), "<a>é</a>", xml("cp037")],
    ["WINDOWS-31J", xml("UTF-8"), "<a>①</a>", xml("WINDOWS-31J")],
    ["cp949", xml("utf-8"), "<a>똠</a>", xml("windows-949")],
  ])
    await inPlace(`-t ${to}`, "utf-8", [before + body], (bytes) => assert.equal(decode(bytes, to), after + body));
});

test("--newline edits no label", () => {
  const texts = [
    // biome-ignore lint/suspicious/noTemplateCurlyInString: it is a template's.
    `${xml("${enc}")}<a>é</a>`,
    `<script>s = '${meta("koi8-r")}'</script>é`,
    `<p align="center">Über</p>\n\nWrite this:\n\n    ${meta("koi8-r")}`,
    `<a><![CDATA[<b>${meta("koi8-r")}]]>é</a>`,
    `<?php echo $text ?>${meta("windows-1251")}`,
  ];
  const saved = texts.map((text) => `${text}\r\n`);
  return inPlace("--newline lf", "utf-8", saved, (bytes, said, index) =>
    assert.deepEqual([`${bytes}`, said], [`${texts[index]}\n`, ""]),
  );
});

test("a declaration that contradicts the option, the text or another leaves the file alone, and -f settles it", async () => {
  const onlyNamesF = /^(?!.*--force).*not replaced: line 1 declares .* with -f$/;
  const texts = [meta("iso-8859-1") + RUSSIAN, xml("koi8-r") + meta("windows-1251") + RUSSIAN];
  await assertLeftAlone("--fallback CP1251", "cp1251", [xml("koi8-r") + RUSSIAN], onlyNamesF);
  await assertLeftAlone("--fallback CP1252", "cp1252", [`${meta("windows-1251")}Größe und Maß für Cafés`], onlyNamesF);
  await inPlace("--fallback CP1251", "koi8-r", [xml("koi8-r") + RUSSIAN], (bytes) =>
    assert.equal(`${bytes}`, xml("utf-8") + RUSSIAN),
  );
  await assertLeftAlone("--fallback CP1251", "cp1251", texts, onlyNamesF);
  const western = ["’", "€"].map((sign) => `${xml("iso-8859-1")}<a>it${sign}s</a>`);
  for (const options of ["", "--fallback CP1252"]) await assertLeftAlone(options, "cp1252", western, onlyNamesF);
  await inPlace("-f CP1251", "cp1251", texts.slice(0, 1), (bytes) => assert.equal(`${bytes}`, meta("utf-8") + RUSSIAN));
});

test("a document's <meta> does not count in a script, style or title", () => {
  for (const tag of ["script", "STYLE", "title"])
    assert.equal(decodeDocument(Buffer.from(`<${tag}>'${meta("koi8-r")}'</${tag}>${meta("utf-8")}`)).encoding, "utf-8");
});
