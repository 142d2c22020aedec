/** Makes each kind of call through the public API, and returns plain data. A fresh process imports this too. */

import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import * as zutf from "zutf";
import * as node from "zutf/node";
import * as web from "zutf/web";

if (zutf.backend() === "wasm") await import("zutf/tables/rare");

const UNTOUCHED = 0xa5;
const EXPORTS = { ...zutf, ...node, ...web };

function joined(parts, isText) {
  return isText ? parts.join("") : Buffer.concat(parts.filter((part) => part !== undefined));
}

function chunksOf(input, cuts) {
  const ends = cuts === "everywhere" ? Array.from({ length: input.length }, (_, index) => index) : cuts;
  return [...ends, input.length].map((end, index) => input.slice(ends[index - 1] ?? 0, end));
}

function described(error) {
  if (error instanceof zutf.TranscodeError) {
    const { kind, encoding, offset, index } = error;
    return { error: index === undefined ? { kind, encoding, offset } : { kind, encoding, offset, index } };
  }
  return { error: error.code === "ERR_ENCODING_INVALID_ENCODED_DATA" ? error.code : String(error) };
}

/** All that `work` hands to its argument, and the error that ended it. */
async function gathered(name, work) {
  const [parts, isText] = [[], name.includes("Decode")];
  try {
    await work((part) => parts.push(part));
    return { output: joined(parts, isText) };
  } catch (error) {
    if (!(error instanceof zutf.TranscodeError)) throw error;
    return { output: joined([...parts, isText ? error.text : error.output], isText), ...described(error) };
  }
}

/** The fields of the first round, if every round is the same. */
function firstRound(fields, rounds) {
  const first = fields.slice(0, fields.length / rounds);
  return fields.every((field, index) => isSame(field, first[index % first.length])) ? first : fields;
}

export function isSame(a, b) {
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return a === b;
  if (a instanceof Uint8Array) return b instanceof Uint8Array && Buffer.compare(a, b) === 0;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => isSame(a[key], b[key]));
}

export async function outcomeOf(work) {
  try {
    return await work();
  } catch (error) {
    return described(error);
  }
}

/** JSON in which equal outcomes are equal, and long ones short. */
export function summaryOf(outcome) {
  return JSON.stringify(outcome, function (key, value) {
    const isBytes = this[key] instanceof Uint8Array;
    const text = isBytes ? Buffer.from(this[key]).toString("hex") : value;
    if (typeof text !== "string" || text.length < 200) return text;
    const digest = createHash("sha1").update(Buffer.from(text, "utf16le")).digest("hex").slice(0, 8);
    return `${text.slice(0, 40)}…${text.slice(-40)} (${this[key].length} long, ${digest})`;
  });
}

/** A source between neighbours that would join it, or spoil it, if they were read. */
function paddedOf(src) {
  if (typeof src === "string") return { src: `\ud83e${src}\udd8a`, places: { srcStart: 1, srcEnd: 1 + src.length } };
  const isUnits = src instanceof Uint16Array;
  const elements = isUnits ? src : new Uint8Array(src.buffer ?? src, src.byteOffset, src.byteLength);
  const padded = new elements.constructor(elements.length + 3).fill(isUnits ? 0xdc00 : 0xa4);
  padded.set(elements, 1);
  return { src: padded, places: { srcStart: 1, srcEnd: 1 + elements.length } };
}

export const CALLS = {
  ...zutf,
  decodeDocument: web.decodeDocument,

  hex: (digits) => new Uint8Array(Buffer.from(digits, "hex")),
  long(head, unit, count, tail) {
    if (typeof head === "string") return head + unit.repeat(count) + tail;
    const bytes = Buffer.from(new ArrayBuffer(head.length + count * unit.length + tail.length));
    bytes.fill(unit, head.length).set(head);
    bytes.set(tail, bytes.length - tail.length);
    return new Uint8Array(bytes.buffer);
  },
  held(container, bytes) {
    if (container === "ArrayBuffer") return bytes.slice().buffer;
    if (container === "Uint16Array") return new Uint16Array(bytes.slice().buffer);
    const Memory = container === "SharedArrayBuffer" ? SharedArrayBuffer : ArrayBuffer;
    const inside = new Uint8Array(new Memory(bytes.length + 4)).fill(UNTOUCHED).subarray(1, -3);
    inside.set(bytes);
    return container === "DataView" ? new DataView(inside.buffer, 1, bytes.length) : inside;
  },

  utf8ToUtf16: (...args) => new Uint8Array(zutf.utf8ToUtf16(...args).buffer),
  mapOffsets: (...args) => [...zutf.mapOffsets(...args)],
  maxTranscodedLength: (needed, ...args) => zutf.maxTranscodedLength(...args) >= needed,
  findProblems(most, ...args) {
    const problems = [];
    for (const problem of zutf.findProblems(...args)) if (problems.push(problem) === most) break;
    return problems;
  },
  parseForm: (...args) => [...web.parseForm(...args)],

  into(name, src, type, room, ...args) {
    const size = globalThis[type].BYTES_PER_ELEMENT;
    const memory = new Uint8Array(size * room + 64).fill(UNTOUCHED);
    const dst = new globalThis[type](memory.buffer, 0, room);
    const result =
      name === "TextEncoder" ? new web.TextEncoder().encodeInto(src, dst) : EXPORTS[name](src, dst, ...args);
    const end = size * (result.produced ?? result.written);
    const isRestUntouched = memory.subarray(end).every((byte) => byte === UNTOUCHED);
    return { ...result, output: memory.subarray(0, end), isRestUntouched };
  },

  /** The same inside larger arrays, by their places. The options come last. */
  intoRange(name, src, type, room, ...args) {
    const size = globalThis[type].BYTES_PER_ELEMENT;
    const [memory, padded] = [new Uint8Array(size * (room + 64)).fill(UNTOUCHED), paddedOf(src)];
    const places = { ...padded.places, dstStart: 3, dstEnd: 3 + room };
    const result = EXPORTS[name](padded.src, new globalThis[type](memory.buffer), ...args.slice(0, -1), {
      ...args.at(-1),
      ...places,
    });
    const [start, end] = [3 * size, (3 + result.produced) * size];
    const isRestUntouched = memory.every((byte, index) => byte === UNTOUCHED || (index >= start && index < end));
    return { ...result, output: memory.subarray(start, end), isRestUntouched };
  },
  decodeRange(src, name, options) {
    const padded = paddedOf(src);
    return zutf.decode(padded.src, name, { ...options, ...padded.places });
  },

  decodeMany(fields, rounds, byLengths, encoding, options) {
    const all = Array(rounds).fill(fields).flat();
    const offsets = [0];
    for (const field of all) offsets.push(offsets.at(-1) + field.length);
    if (byLengths) offsets.pop();
    const layout = byLengths ? { ...options, lengths: all.map((field) => field.length) } : options;
    return firstRound(zutf.decodeMany(Buffer.concat(all), offsets, encoding, layout), rounds);
  },
  encodeMany(fields, rounds, ...args) {
    const all = Array(rounds).fill(fields).flat();
    const { bytes, offsets } = zutf.encodeMany(all, ...args);
    const ends = [...offsets.subarray(1, -1), bytes.length];
    return firstRound(
      ends.map((end, index) => bytes.subarray(offsets[index], Math.max(end, offsets[index + 1]))),
      rounds,
    );
  },

  push(name, input, cuts, ...args) {
    const converter = new EXPORTS[name](...args);
    return gathered(name, (take) => {
      for (const chunk of chunksOf(input, cuts)) take(converter.push(chunk));
      take(converter.finish());
    });
  },
  pipe(name, input, cuts, ...args) {
    const { readable, writable } = new EXPORTS[name](...args);
    const [reader, writer] = [readable.getReader(), writable.getWriter()];
    // The reader gets any error.
    Promise.allSettled([...chunksOf(input, cuts).map((chunk) => writer.write(chunk)), writer.close()]);
    return gathered(name, async (take) => {
      for (let next = await reader.read(); !next.done; next = await reader.read()) take(next.value);
    });
  },
  transform(name, input, cuts, ...args) {
    const stream = new EXPORTS[name](...args);
    return gathered(
      name,
      (take) =>
        new Promise((resolve, reject) => {
          stream.on("data", take).on("end", resolve).on("error", reject);
          for (const chunk of chunksOf(input, cuts)) stream.write(chunk);
          stream.end();
        }),
    );
  },
  TextDecoder(input, cuts, ...args) {
    const [decoder, chunks] = [new web.TextDecoder(...args), chunksOf(input, cuts)];
    return chunks.map((chunk, index) => decoder.decode(chunk, { stream: index < chunks.length - 1 })).join("");
  },
  TextEncoder: (text) => new web.TextEncoder().encode(text),
};
