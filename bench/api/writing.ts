/** What substitutes, `canEncode` and `decodeDocument` cost, beside the plain call that does the same work. */

import { canEncode, decode, type EncodingName, encode, type Options } from "zutf";
import { decodeDocument } from "zutf/web";
import { conclude, runtimeColumn } from "../support/figures.ts";
import { loop, printTable, race, ratio } from "../support/race.ts";
import type { Text } from "../support/texts.ts";

const PACE = { rounds: 15, turnMilliseconds: 3, isMean: true };
const BYTES = 100_000;
const TARGETS: [EncodingName, RegExp][] = [
  ["windows-1252", /german|french/i],
  ["windows-1251", /russian/i],
  ["shift_jis", /japanese/i],
  ["euc-kr", /korean/i],
];
const SUBSTITUTES: Record<string, Options["substitute"]> = { html: "html", translit: "translit", function: () => "fi" };
/** No target has it. */
const LACKED = "ﬁ";

function speedOf(ours: string, plain: string, scope: Record<string, unknown>): number {
  const all = { ...scope, canEncode, decode, decodeDocument, encode };
  const [time, plainTime] = race([loop(ours, all), loop(plain, all)], PACE);
  return plainTime / time;
}

function cellsFor(to: EncodingName, source: string): [row: string, speed: number][] {
  const all = encode(source.repeat(1 + (2 * BYTES) / source.length), to, { errors: "skip" });
  const text = decode(all.subarray(0, BYTES), to, { errors: "skip" });
  const awkward = text.replace(new RegExp(`[^]{${Math.round((1000 * text.length) / BYTES)}}`, "g"), `$&${LACKED}`);
  const [page, utf8] = [encode(`<meta charset=${to}>${text}`, to), encode(text)];
  const plain = "encode(text, to).length";
  return [
    ...Object.entries(SUBSTITUTES).flatMap(([name, substitute]): [string, number][] => {
      const scope = {
        to,
        text,
        awkward,
        options: { substitute },
        few: LACKED.repeat(2000),
        many: LACKED.repeat(20_000),
      };
      const kind = name === "function" ? "a function" : "a named substitute";
      return [
        [`${kind} in each kB, against plain \`encode\``, speedOf("encode(awkward, to, options).length", plain, scope)],
        [
          "nothing but substitutes: 20,000 against 2,000, for each",
          10 * speedOf("encode(many, to, options).length", "encode(few, to, options).length", scope),
        ],
      ];
    }),
    ["`canEncode`, against `encode`", speedOf("canEncode(text, to)", plain, { text, to })],
    ...[
      [page, to],
      [utf8, "utf-8"],
    ].map(([src, from]): [string, number] => [
      "`decodeDocument`, against `decode`",
      speedOf("decodeDocument(src).text.length", "decode(src, from).length", { src, from }),
    ]),
  ];
}

export function writing(texts: Text[], title: string): void {
  const cells = TARGETS.flatMap(([to, language]) => {
    const { text } = texts.findLast(({ name }) => language.test(name)) ?? texts[0];
    return cellsFor(to, text).map(([row, speed]) => ({ to, row, speed }));
  });
  printTable(
    `${title}: on 100 kB`,
    ["target", "job", "speed"],
    cells.map(({ to, row, speed }) => [to, row, ratio(speed)]),
  );
  for (const name of new Set(cells.map(({ row }) => row)))
    conclude(
      "writing",
      name,
      runtimeColumn(),
      cells.filter(({ row }) => row === name).map(({ speed }) => speed),
    );
}
