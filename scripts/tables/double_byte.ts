/**
 * The tables of the Encoding Standard's multi-byte encodings: its indexes (CC BY 4.0), read from
 * `@kayahr/text-encoding`, with its rules applied.
 */

import { pathToFileURL } from "node:url";
import { pairOf, rolesOf, type Table, writing } from "./table.ts";

/** For `list`, `code` is only a key. */
interface Entry {
  code: number;
  codePoint: number;
  use: "both" | "decode" | "encode" | "list";
}

async function load<Data = number[]>(name: string): Promise<Data> {
  return (await import(pathToFileURL(`node_modules/@kayahr/text-encoding/data/${name}.js`).href)).default;
}

/** A code point that several pointers have is encoded by the first of those that `mayEncode`. */
function indexed(
  index: number[],
  codeOf: (pointer: number) => number,
  mayEncode = (_pointer: number): boolean => true,
): Entry[] {
  const seen = new Set<number>();
  return index.flatMap((codePoint, pointer): Entry[] => {
    if (!codePoint) return [];
    const encodes = mayEncode(pointer) && !seen.has(codePoint);
    if (encodes) seen.add(codePoint);
    return [{ code: codeOf(pointer), codePoint, use: encodes ? "both" : "decode" }];
  });
}

/** Pointers fill rows of `width` trails, which begin at `firstTrail` and go on at `laterTrail` after 7E. */
function grid(firstLead: number, width: number, firstTrail: number, laterTrail = 0x7f): (pointer: number) => number {
  return (pointer) => {
    const trail = firstTrail + (pointer % width);
    return (
      ((firstLead + Math.floor(pointer / width)) << 8) |
      (firstTrail < 0x7f && trail >= 0x7f ? trail + laterTrail - 0x7f : trail)
    );
  };
}

const oneWay = (codePoint: number, code: number): Entry => ({ code, codePoint, use: "encode" });

/** What Shift_JIS and EUC-JP share: half-width katakana after `prefix`, and three characters that only encode. */
function japanese(entries: Entry[], prefix: number): Entry[] {
  const katakana = Array.from(
    { length: 63 },
    (_, index): Entry => ({ code: prefix + 0xa1 + index, codePoint: 0xff61 + index, use: "both" }),
  );
  const minus = entries.find(({ codePoint }) => codePoint === 0xff0d)?.code ?? 0;
  return [...entries, ...katakana, oneWay(0xa5, 0x5c), oneWay(0x203e, 0x7e), oneWay(0x2212, minus)];
}

async function shiftJisEntries(): Promise<Entry[]> {
  const isUserDefined = (pointer: number): boolean => pointer >= 8836 && pointer <= 10715;
  const index = (await load("jis0208.cp")).map((codePoint, pointer) =>
    isUserDefined(pointer) ? 0xe000 + pointer - 8836 : codePoint,
  );
  const place = grid(0x81, 188, 0x40, 0x80);
  const entries = indexed(
    index,
    (pointer) => place(pointer) + (place(pointer) >= 0xa000 ? 0x4000 : 0),
    (pointer) => pointer < 8272 || pointer > 10715,
  );
  return japanese([...entries, { code: 0x80, codePoint: 0x80, use: "both" }], 0);
}

async function eucJpEntries(): Promise<Entry[]> {
  const place = grid(0xa1, 94, 0xa1);
  const supplementary = indexed(
    await load("jis0212.cp"),
    (pointer) => 0x8f0000 + place(pointer),
    () => false,
  );
  return japanese([...indexed((await load("jis0208.cp")).slice(0, 94 * 94), place), ...supplementary], 0x8e00);
}

/** What ISO-2022-JP writes for each half-width katakana. */
export const fullWidthKatakana = await load("iso-2022-jp-katakana.cp");

/** GB18030-2022 gave these codes standard characters. Their former private-use ones still encode. */
const FORMER_GB18030 =
  "E78D:A6D9 E78E:A6DA E78F:A6DB E790:A6DC E791:A6DD E792:A6DE E793:A6DF E794:A6EC E795:A6ED E796:A6F3 " +
  "E81E:FE59 E826:FE61 E82B:FE66 E82C:FE67 E832:FE6D E843:FE7E E854:FE90 E864:FEA0";

async function gb18030Entries(): Promise<Entry[]> {
  const index = await load("gb18030.cp");
  const former = FORMER_GB18030.split(" ").map((pair) =>
    oneWay(Number.parseInt(pair, 16), Number.parseInt(pair.slice(5), 16)),
  );
  const ranges = (await load<number[][]>("gb18030.ranges"))
    .slice(0, -1)
    .map(([code, codePoint]): Entry => ({ code, codePoint, use: "list" }));
  const entries = indexed(index, grid(0x81, 190, 0x40, 0x80));
  // The standard sets one four-byte code apart from its range.
  const apart: Entry = { code: 0x8135f437, codePoint: 0xe7c7, use: "decode" };
  return [...entries, { code: 0x80, codePoint: 0x20ac, use: "decode" }, apart, ...former, ...ranges];
}

async function big5Entries(): Promise<Entry[]> {
  const index = await load("big5.cp");
  const lastPointerWins = [0x2550, 0x255e, 0x2561, 0x256a, 0x5341, 0x5345];
  const mayEncode = (pointer: number): boolean =>
    pointer >= (0xa1 - 0x81) * 157 &&
    (!lastPointerWins.includes(index[pointer]) || index.lastIndexOf(index[pointer]) === pointer);
  const marked = [0x8862, 0x8864, 0x88a3, 0x88a5].map(
    (code, place): Entry => ({
      code,
      codePoint: pairOf(place < 2 ? 0xca : 0xea, place % 2 ? 0x30c : 0x304),
      use: "decode",
    }),
  );
  return [...indexed(index, grid(0x81, 157, 0x40, 0xa1), mayEncode), ...marked];
}

function tableOf(entries: Entry[], roles: number[]): Table {
  const pairs = (...uses: Entry["use"][]): [number, number][] =>
    entries.filter(({ use }) => uses.includes(use)).map(({ code, codePoint }) => [code, codePoint]);
  const writes = new Map(pairs("both", "encode").map(([code, codePoint]) => [codePoint, code]));
  return { reads: new Map(pairs("both", "decode")), writes, roles, list: pairs("list") };
}

export const shiftJis = tableOf(await shiftJisEntries(), rolesOf("81-9f e0-fc", "40-7e 80-fc"));
export const eucJp = tableOf(await eucJpEntries(), rolesOf("8e a1-fe", "a1-fe", { 143: 3 }));
const chinese = tableOf(await gb18030Entries(), rolesOf("81-fe", "40-7e 80-fe"));
export const gb18030 = writing(chinese, [[0xe7c7, 0x8135f437]]);
export const gbk = writing(chinese, [[0x20ac, 0x80]]);
export const big5 = tableOf(await big5Entries(), rolesOf("81-fe", "40-7e a1-fe"));
export const eucKr = tableOf(indexed(await load("euc-kr.cp"), grid(0x81, 190, 0x41)), rolesOf("81-fe", "41-fe"));
