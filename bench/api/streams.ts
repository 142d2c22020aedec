/** `DecodeStream` against the runtime's `TextDecoderStream`. */

import { Buffer } from "node:buffer";
import { DecodeStream } from "zutf";
import { conclude, runtimeColumn } from "../support/figures.ts";
import { printTable, ratio } from "../support/race.ts";
import type { Text } from "../support/texts.ts";
import { kindsOf } from "./grid.ts";

const CHUNK_SIZES = [1024, 16384, 65536];
/** Milliseconds of work for each chunk, and how many chunks. */
const READERS: Record<string, [work: number, chunks: number]> = { idle: [0, 400], busy: [2, 24] };
const ROUNDS = 12;

async function time(stream: ReadableWritablePair, chunks: Uint8Array[], work: number): Promise<number> {
  const start = performance.now();
  let next = 0;
  const source = new ReadableStream({
    pull: (controller) => (next < chunks.length ? controller.enqueue(chunks[next++]) : controller.close()),
  });
  const reader = source.pipeThrough<string>(stream).getReader();
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    if (Number.isNaN(read.value.charCodeAt(0))) throw new Error("an empty chunk");
    for (const end = performance.now() + work; work > 0 && performance.now() < end; );
  }
  return performance.now() - start;
}

async function duel(text: string, size: number, [work, count]: [number, number]): Promise<number> {
  const bytes = Buffer.from(text.repeat(1 + (size * count) / text.length));
  const chunks = Array.from({ length: count }, (_, index) => bytes.subarray(size * index, size * (index + 1)));
  const contenders = [() => new DecodeStream("utf-8", { errors: "replace" }), () => new TextDecoderStream()];
  const totals = [0, 0];
  // The first two rounds warm up.
  for (let round = -2; round < ROUNDS; round++)
    for (const index of round % 2 ? [0, 1] : [1, 0]) {
      const milliseconds = await time(contenders[index](), chunks, work);
      if (round >= 0) totals[index] += milliseconds;
    }
  return totals[1] / totals[0];
}

export async function streams(texts: Text[], title: string): Promise<void> {
  const rows: string[][] = [];
  for (const [name, reader] of Object.entries(READERS)) {
    const all: number[] = [];
    for (const [kind, [sources]] of Object.entries(kindsOf(texts))) {
      const ratios: number[] = [];
      for (const size of CHUNK_SIZES) ratios.push(await duel(sources.join(""), size, reader));
      rows.push([name, kind, ...ratios.map(ratio)]);
      all.push(...ratios);
    }
    conclude("grid", `\`DecodeStream\`, ${name} reader`, runtimeColumn(), all);
  }
  const header = ["reader", "text", ...CHUNK_SIZES.map(String)];
  printTable(`${title}: DecodeStream as a ratio to TextDecoderStream, by bytes in a chunk`, header, rows);
}
