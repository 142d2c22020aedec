/** An encoding's table, and its packed form, which `zig/base/entries.zig` describes. */

/**
 * A code is its bytes as one number, the first highest. A value is a code point, or two units with the second highest.
 */
export interface Table {
  reads: Map<number, number>;
  writes: Map<number, number>;
  /** Characters that the kernels must leave to the codec, since they may join the next. */
  joiners?: Set<number>;
  /** For each byte of a multi-byte encoding, the length of the codes that it starts, plus `IS_TRAIL`. */
  roles?: number[];
  /** For a page, as `zig/base/page.zig` defines it. */
  isRegular?: boolean;
  /** A page's shifts, or gb18030's ranges. */
  list?: [key: number, value: number][];
  /** It ships as its differences from this one. */
  base?: Table;
}

export const NO_CHARACTER = 0xfffd;
export const IS_TRAIL = 8;

export const pairOf = (first: number, second: number): number => first + second * 0x10000;

export const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);

export const bytesOfCode = (code: number): number[] =>
  code > 0xff ? [...bytesOfCode(Math.floor(code / 256)), code % 256] : [code];

/** Whether two characters differ only in form, as a letter does from its half-width or its isolated form. */
export const isSameLetter = (first: number, second: number): boolean =>
  String.fromCodePoint(first).normalize("NFKC") === String.fromCodePoint(second).normalize("NFKC");

/** `base`, with these characters written as these codes. */
export function writing(base: Table, changes: [codePoint: number, code: number][]): Table {
  return { ...base, base, writes: new Map([...base.writes, ...changes]) };
}

/** From lists such as `81-9f e0-fc`. `longer` gives the leads of codes that have more than two bytes. */
export function rolesOf(leads: string, trails: string, longer: Record<number, number> = {}): number[] {
  const has = (list: string, byte: number): boolean =>
    list.split(" ").some((part) => byte >= Number.parseInt(part, 16) && byte <= Number.parseInt(part.slice(-2), 16));
  return range(0, 255).map((byte) => (longer[byte] ?? (has(leads, byte) ? 2 : 1)) + (has(trails, byte) ? IS_TRAIL : 0));
}

const USES = ["both", "read", "written", "rarely written", "unread", "unwritten", "role", "list"] as const;
type Entry = [use: (typeof USES)[number], code: number, value: number];

function entriesOf({ reads, writes, joiners, roles = [], list = [], base }: Table): Entry[] {
  const isNew = ([value, code]: [number, number]): boolean =>
    base?.writes.get(value) !== code || base.reads.get(code) !== reads.get(code);
  const written = new Map([...writes].filter((pair) => isNew(pair) && !joiners?.has(pair[0])));
  const mappings: Entry[] = [];
  for (const [code, value] of reads) {
    if (base?.reads.get(code) === value) continue;
    mappings.push([written.get(value) === code && written.delete(value) ? "both" : "read", code, value]);
  }
  for (const [value, code] of written)
    mappings.push([reads.get(code) === value ? "written" : "rarely written", code, value]);
  for (const value of joiners ?? []) mappings.push(["rarely written", writes.get(value) ?? 0, value]);
  const lost = (side: "reads" | "writes", kept: Map<number, number>): number[] =>
    [...(base?.[side].keys() ?? [])].filter((key) => !kept.has(key)).sort((first, second) => first - second);
  const isListNew = `${list}` !== `${base?.list ?? ""}`;
  return [
    ...lost("reads", reads).map((code): Entry => ["unread", code, 0]),
    ...lost("writes", writes).map((value, index): Entry => ["unwritten", index, value]),
    ...mappings.sort((first, second) => first[1] - second[1]),
    ...roles.flatMap((role, byte): Entry[] => (role === base?.roles?.[byte] ? [] : [["role", byte, role]])),
    ...(isListNew ? list : []).map(([key, value]): Entry => ["list", key, value]),
  ];
}

export function pack(table: Table): Uint8Array {
  const bytes: number[] = [];
  const write = (number: number): void => {
    for (; number > 0x7f; number = Math.floor(number / 128)) bytes.push(0x80 + (number % 128));
    bytes.push(number);
  };
  const zigzag = (step: number): number => (step < 0 ? -2 * step - 1 : 2 * step);
  let last: Entry = ["both", 0, 0];
  for (const entry of entriesOf(table)) {
    const [use, code, value] = entry;
    if (code !== last[1] + 1 || use !== last[0]) write(16 * zigzag(code - last[1] - 1) + 2 * USES.indexOf(use) + 1);
    write(2 * zigzag(value - last[2]));
    last = entry;
  }
  return Uint8Array.from(bytes);
}

/**
 * The most entries that the kernels' arrays cannot hold, in either direction, as the table and its bases are loaded.
 */
export function rareCount(table: Table | undefined): number {
  if (!table?.roles) return 0;
  const isRare = ([use, code, value]: Entry): boolean =>
    USES.indexOf(use) < 4 && (use === "rarely written" || Math.max(code, value) > 0xffff);
  return entriesOf(table).filter(isRare).length + rareCount(table.base);
}
