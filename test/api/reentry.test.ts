/** All calls on a thread share one workspace. No call may see what another has left there, whenever that runs. */

import assert from "node:assert/strict";
import * as zutf from "zutf";
import { TextDecoder } from "zutf/web";
import { concat, hex, test } from "../support/helpers.ts";

const { decode, Decoder, encode, Encoder, findProblems, transcode, Transcoder } = zutf;

/** Leaves shifts, cut-off characters, a fault and substitutes behind. */
function disturb() {
  new Decoder("iso-2022-jp").push(hex("1b 24 42 46"));
  new Encoder("utf-7").push("é\ud83e");
  assert.throws(() => decode(hex("61 ff")), { offset: 1 });
  assert.deepEqual(encode("é€", "ascii", { errors: "replace", replacement: "*" }), hex("2a 2a"));
}

test("streams that take turns byte by byte each keep their own state", () => {
  const text = "a日本b語\n".repeat(3);
  const streams = ["utf-8", "utf-16", "utf-32be", "utf-7", "iso-2022-jp", "gb18030", "shift_jis"].map((name) => ({
    name,
    src: encode(text, name),
    decoder: new Decoder(name),
    transcoder: new Transcoder(name, "iso-2022-jp"),
    decoded: "",
    parts: [],
  }));
  for (let at = 0; streams.some(({ src }) => at < src.length); at++)
    for (const stream of streams) {
      stream.decoded += stream.decoder.push(stream.src.subarray(at, at + 1));
      stream.parts.push(stream.transcoder.push(stream.src.subarray(at, at + 1)));
      if (at % 3 === 0) disturb();
    }
  for (const { name, decoder, transcoder, decoded, parts } of streams) {
    assert.equal(decoded + decoder.finish(), text, name);
    assert.deepEqual(concat(...parts, transcoder.finish()), encode(text, "iso-2022-jp"), name);
  }
});

test("a substitute function may call zutf between a fault and its answer", () => {
  function substitute(_, offset) {
    disturb();
    return `本${offset}`;
  }
  assert.deepEqual(encode("日🦊語🦊", "iso-2022-jp", { substitute }), encode("日本1語本4", "iso-2022-jp"));
  assert.deepEqual(
    transcode(encode("日🦊語🦊"), "utf-8", "iso-2022-jp", { substitute }),
    encode("日本3語本10", "iso-2022-jp"),
  );
});

test("zutf may be called between two problems", () => {
  const places = [];
  for (const { offset, line, column } of findProblems(hex("c3 a9 ff 0a 61 62 ff e2"))) {
    disturb();
    places.push(`${offset} ${line}:${column}`);
  }
  assert.deepEqual(places, ["2 1:2", "6 2:3", "7 2:4"]);
});

test("a fatal TextDecoder keeps its shift past an error and other calls", () => {
  const decoder = new TextDecoder("iso-2022-jp", { fatal: true });
  assert.equal(decoder.decode(hex("1b 24 42 46 7c"), { stream: true }), "日");
  disturb();
  assert.throws(() => decoder.decode(hex("ff"), { stream: true }), TypeError);
  disturb();
  assert.equal(decoder.decode(hex("4b 5c")), "本");
  assert.equal(decoder.decode(hex("4b 5c")), "K\\");
});

test("a stream keeps its own replacement while more are used than zutf remembers", () => {
  const encoder = new Encoder("ascii", { errors: "replace", replacement: "*" });
  for (let index = 0; index < 2100; index++) {
    assert.equal(decode(encode("éé", "ascii", { errors: "replace", replacement: `${index}` })), `${index}${index}`);
    assert.equal(decode(encoder.push("éé")), "**");
  }
});
