/** Every public way to do a job, with what the reference says that it gives. */

import { Buffer } from "node:buffer";
import * as web from "zutf/web";
import { UNICODE } from "../support/oracle.ts";
import { call } from "./expression.ts";
import { BOM, FACTS, into, problems, read, remembered, resolved, STRING, textOf, whole } from "./reference.ts";

const resultOf = ({ output, error }, change = (value) => value) => (error ? { error } : change(output));
const lengthOf = (output) => output.length;
const isPiecewise = (name) => name === STRING || !(FACTS[name].hasState || FACTS[name].isOpen);
const sized = ({ error, ...rest }, size) =>
  error ? { ...rest, error: { ...error, offset: error.offset / size } } : rest;

/** A whole text whose offsets count elements of `size` bytes, in its error and for a function that substitutes. */
function wholeBy(size, job, to, options) {
  const own = options?.substitute;
  const substitute = typeof own === "function" ? (character, offset) => own(character, offset / size) : own;
  return sized(whole(job, to, { ...options, substitute }), size);
}

/** No options at all take a route of their own. */
function without(options, ...names) {
  const kept = Object.entries(options).filter(([name]) => !names.includes(name));
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}

function cutsOf({ input, cuts }) {
  if (cuts === "everywhere" || cuts.length === 0) return cuts;
  const first = Math.min(cuts[0], input.length);
  return [first, Math.max(first, input.length - cuts[1])];
}

/** With room to spare, with just enough, and with too little. `size` is that of the source's elements. */
function* intoRoutes(job, to, [name, src, size = 1], type, ...names) {
  const options = without(job.options, "substitute", "replacement", ...(FACTS[to].hasBom ? [] : ["bom"]));
  const unit = globalThis[type].BYTES_PER_ELEMENT;
  const needed = into(job, to, options).produced / unit;
  for (const room of [needed + 200, needed, Math.max(0, needed - job.shortfall)]) {
    const result = into(job, to, options, room * unit);
    const counts = { consumed: result.consumed / size, produced: result.produced / unit, isRestUntouched: true };
    yield [name, call("into", name, src, type, room, ...names, options), { ...result, ...counts }];
    if (room === needed + 200) continue;
    yield [name, call("intoRange", name, src, type, room, ...names, options), { ...result, ...counts }];
  }
}

function* manyRoutes(job, name, to, ...args) {
  const options = without(job.options, "bom", "stream");
  const empty = job.input.slice(0, 0);
  const { output, error } = whole({ ...job, items: [{ text: "" }, ...job.items] }, to, options);
  const expected = error ? { error: { ...error, index: 1 } } : [output.slice(0, 0), output, output];
  yield [name, call(name, [empty, job.input, job.input], job.rounds, ...args, options), expected];
}

function* problemRoutes(job, src, from, size = 1) {
  const { roundTrip } = job.options;
  for (const to of [undefined, job.to]) {
    const found = problems(job, to, roundTrip).slice(0, job.mostProblems);
    const expected = found.map((each) => ({ ...each, offset: each.offset / size, length: each.length / size }));
    yield ["findProblems", call("findProblems", job.mostProblems, src, { from, to, roundTrip }), expected];
  }
}

function* offsetRoutes({ input, items, shortfall }) {
  if (items.some(({ kind }) => kind)) return;
  const texts = [items, items.slice(0, 1), items.slice(0, -1)].map(textOf);
  const counts = {
    "utf-8": texts.map((text) => Buffer.byteLength(text)),
    "utf-16": texts.map(lengthOf),
    "utf-32": texts.map((text) => [...text].length),
  };
  const [from, to] = [0, 1].map((step) => Object.keys(counts)[(shortfall + step) % 3]);
  yield ["mapOffsets", call("mapOffsets", input, counts[from], from, to), counts[to]];
}

const isOfTheWeb = remembered((name) => {
  try {
    return new web.TextDecoder(name).encoding === name;
  } catch {
    return false;
  }
});

function* webRoutes(job) {
  const { input, from, options, items } = job;
  // The standard refuses more escapes than mail does.
  if (!isOfTheWeb(from) || options.errors === "fallback" || (from === "iso-2022-jp" && job.hasRawBytes)) return;
  const [fatal, ignoreBOM, cuts] = [options.errors !== "replace", options.bom === "keep", cutsOf(job)];
  const errors = fatal ? "strict" : "replace";
  // Of the encodings that have a BOM, the standard knows that of UTF-8 and UTF-16 only.
  function decoded(keepsBom, change) {
    const { output, error } = whole(job, STRING, { errors, bom: keepsBom || from === "gb18030" ? "keep" : "strip" });
    return error ? { error: "ERR_ENCODING_INVALID_ENCODED_DATA" } : change(output);
  }
  const asOutput = (output) => ({ output });
  const settings = { fatal, ignoreBOM };
  yield ["TextDecoder", call("TextDecoder", input, cuts, from, settings), decoded(ignoreBOM, String)];
  yield [
    "TextDecoderStream",
    call("pipe", "TextDecoderStream", input, cuts, from, settings),
    decoded(ignoreBOM, asOutput),
  ];

  const hasBom = /^(efbbbf|fffe|feff)/.test(Buffer.from(input.subarray(0, 3)).toString("hex"));
  if (hasBom && items[0].text !== BOM) return;
  const labelled = { contentType: `text/plain; charset=${from}`, fatal };
  const document = (text) => ({ text, encoding: from, source: hasBom ? "bom" : "header" });
  yield ["decodeDocument", call("decodeDocument", input, labelled), decoded(false, document)];
  yield [
    "DocumentDecoderStream",
    call("pipe", "DocumentDecoderStream", input, cuts, labelled),
    decoded(false, asOutput),
  ];

  if (FACTS[from].unit > 1 || job.size > 2 ** 16) return;
  const body = new Uint8Array(Buffer.from(`k=${Buffer.from(input).toString("hex").replace(/../g, "%$&")}`));
  yield ["parseForm", call("parseForm", body, from), [["k", textOf(items)]]];
}

/** A class knows where its text ends, whatever `stream` says. */
const streamed = (job, to, options) => whole(job, to, { ...options, stream: false });

function* streamRoutes(job, expected, classes, ...args) {
  for (const [driver, name] of Object.entries(classes))
    yield [name, call(driver, name, job.input, cutsOf(job), ...args), expected];
}

function* questionRoutes(job, src, size) {
  const { input, from, to, options } = job;
  const named = options.errors === "fallback" ? { ...job, items: read(input, from) } : job;
  const [first] = problems(named);
  const status = first ? (first.kind === "incomplete" ? first.kind : "invalid") : "ok";
  const validation = { status, consumed: (first?.offset ?? input.length) / size };
  yield [
    "validate",
    call("validate", src, from),
    status === "invalid" ? { ...validation, error: first.kind } : validation,
  ];
  yield ["isValid", call("isValid", src, from), !first];
  yield ["isAscii", call("isAscii", src), input.every((byte, index) => byte < (index % size ? 1 : 0x80))];
  yield* problemRoutes(named, src, from, size);

  const counting = without(options, "bom", "substitute", "replacement", "roundTrip");
  const counted = whole(job, STRING, { ...counting, bom: FACTS[from].isOpen ? "strip" : "keep" });
  yield [
    "countCodePoints",
    call("countCodePoints", src, from, counting),
    resultOf(sized(counted, size), (text) => [...text].length),
  ];
  const needed = whole(named, to, { errors: "replace" }).output.length;
  yield ["maxTranscodedLength", call("maxTranscodedLength", needed, input.length, from, to), true];
  if (from === "utf-8") yield* offsetRoutes(named);
}

function* mainRoutes(job) {
  const { input, from, options } = job;
  if (from === "utf-8") {
    yield ["utf8ToUtf16", call("utf8ToUtf16", input, without(options)), resultOf(whole(job, "utf-16le", options))];
    yield* intoRoutes(job, "utf-16le", ["utf8ToUtf16Into", input], "Uint16Array");
  } else if (from === "utf-16le" && input.length % 2 === 0) {
    const units = call("held", "Uint16Array", input);
    yield ["utf16ToUtf8", call("utf16ToUtf8", units, without(options)), resultOf(wholeBy(2, job, "utf-8", options))];
    yield* intoRoutes(job, "utf-8", ["utf16ToUtf8Into", units, 2], "Uint8Array");
  }
}

function* routesFromBytes(job) {
  const { input, items, from, to, isAuto } = job;
  const [name, options] = [isAuto ? "auto" : from, without(job.options)];
  const size = job.container === "Uint16Array" ? 2 : 1;
  const src = job.container ? call("held", job.container, input) : input;

  const bytes = wholeBy(size, job, to, options);
  yield ["transcode", call("transcode", src, name, to, options), resultOf(bytes)];
  yield ["transcodedLength", call("transcodedLength", src, name, to, options), resultOf(bytes, lengthOf)];
  const transcoders = { push: "Transcoder", pipe: "TranscodeStream", transform: "TranscodeTransform" };
  yield* streamRoutes(job, streamed(job, to, options), transcoders, name, to, options);

  const reading = without(job.options, "substitute", "roundTrip");
  const text = whole(job, STRING, reading);
  yield ["decode", call("decode", src, name, reading), resultOf(sized(text, size))];
  yield ["decode", call("decodeRange", src, name, reading), resultOf(sized(text, size))];
  yield* streamRoutes(job, streamed(job, STRING, reading), { push: "Decoder", pipe: "DecodeStream" }, name, reading);

  if (isAuto) {
    const bomLength = items[0]?.text === BOM && UNICODE.includes(from) ? items[0].length : 0;
    return yield ["detect", call("detect", src, options), { encoding: resolved(input, from), bomLength }];
  }
  if (isPiecewise(from)) yield* manyRoutes(job, "decodeMany", STRING, job.shortfall % 2 === 0, from);
  if (isPiecewise(from) && isPiecewise(to))
    yield* intoRoutes(job, to, ["transcodeInto", src, size], "Uint8Array", from, to);
  yield* questionRoutes(job, src, size);
  yield* mainRoutes(job);
  yield* webRoutes(job);
}

function* routesFromString(job) {
  const { input, to } = job;
  const options = without(job.options);
  const bytes = whole(job, to, options);
  yield ["encode", call("encode", input, to, options), resultOf(bytes)];
  yield ["encodedLength", call("encodedLength", input, to, options), resultOf(bytes, lengthOf)];
  yield* streamRoutes(job, streamed(job, to, options), { push: "Encoder", pipe: "EncodeStream" }, to, options);
  const exactly = job.options.roundTrip ? { roundTrip: true } : undefined;
  yield ["canEncode", call("canEncode", input, to, exactly), !whole(job, to, exactly).error];
  yield* problemRoutes(job, input);
  yield* offsetRoutes(job);
  if (isPiecewise(to)) {
    yield* manyRoutes(job, "encodeMany", to, to);
    yield* intoRoutes(
      job,
      to,
      ["encodeInto", input],
      to === "utf-16le" && job.shortfall > 2 ? "Uint16Array" : "Uint8Array",
      to,
    );
  }
  if (to !== "utf-8") return;
  const { output } = into(job, to, { errors: "replace" });
  yield ["TextEncoder", call("TextEncoder", input), output];
  yield* streamRoutes(job, { output }, { pipe: "TextEncoderStream" });
  const room = Math.max(0, output.length - job.shortfall + 1);
  const part = into(job, to, { errors: "replace" }, room);
  const expected = { read: part.consumed, written: part.produced, output: part.output, isRestUntouched: true };
  yield ["TextEncoder", call("into", "TextEncoder", input, "Uint8Array", room), expected];
}

/** Each is the name of an export, a call, and its outcome. */
export function routesOf(job) {
  return [...(job.from === STRING ? routesFromString(job) : routesFromBytes(job))];
}
