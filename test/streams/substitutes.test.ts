/**
 * `substitute`, `replacement` and `roundTrip`: single calls and streams agree with a model that goes letter by letter.
 */

import assert from "node:assert/strict";
import * as zutf from "zutf";
import { ENCODINGS, STATEFUL } from "../support/encodings.ts";
import {
  concat,
  detach,
  hex,
  IS_BRIEF,
  inFolder,
  LINUX_ONLY,
  lacks,
  put,
  randomSource,
  run,
  streamOf,
  test,
} from "../support/helpers.ts";
import { outcomeOf, randomWriting } from "../support/jobs.ts";

const { canEncode, decode, encode, findProblems, transcode } = zutf;
const ROUNDS = IS_BRIEF ? 600 : 4000;
const ascii = (bytes) => decode(bytes, "ascii");

/** The text with each substitute put in by hand, or the offset of the character that has none. */
function modelOf(text, to, { substitute = [], replacement, roundTrip, errors }) {
  let [written, offset] = ["", 0];
  const holds = (each) => each !== undefined && canEncode(each, to, { roundTrip });
  for (const character of text) {
    const answers = [substitute]
      .flat()
      .map((each) => (each === "html" ? `&#${character.codePointAt(0)};` : each(character)));
    const last = { replace: [replacement ?? "\ufffd", "?", "\x1a", ""], skip: [""], strict: [] }[errors];
    const choice = [character, ...answers, ...last].find(holds);
    if (choice === undefined) return offset;
    [written, offset] = [written + choice, offset + character.length];
  }
  return written;
}

function inChunks(stream, whole, random) {
  const parts = [];
  for (let at = 0; at < whole.length; ) {
    const size = 1 + random(random(2) ? 2 : 9);
    parts.push(stream.push(whole.slice(at, at + size)));
    at += size;
  }
  return concat(...parts, stream.finish());
}

test("every way to make bytes gives the same, for any chunking", () => {
  const random = randomSource(29);
  for (let round = 0; round < ROUNDS; round++) {
    const { text, to, options } = randomWriting(random, round);
    const about = `${to} ${JSON.stringify([text, options])}`;
    const whole = outcomeOf(() => encode(text, to, options));
    assert.deepEqual(
      outcomeOf(() => inChunks(new zutf.Encoder(to, options), text, random)),
      whole,
      about,
    );
    if (whole.output) {
      assert.equal(zutf.encodedLength(text, to, options), whole.output.length, about);
      if (!STATEFUL.includes(to))
        assert.deepEqual(zutf.encodeMany([text, text], to, options).bytes, concat(whole.output, whole.output), about);
    }
    const from = ["utf-8", "utf-16be", "gb18030"][random(3)];
    const src = encode(text, from);
    const expected = whole.output
      ? whole
      : { error: ["unmappable", from, encode(text.slice(0, whole.error[2]), from).length] };
    assert.deepEqual(
      outcomeOf(() => transcode(src, from, to, options)),
      expected,
      about,
    );
    assert.deepEqual(
      outcomeOf(() => inChunks(new zutf.Transcoder(from, to, options), src, random)),
      expected,
      about,
    );
    if (whole.output) assert.equal(zutf.transcodedLength(src, from, to, options), whole.output.length, about);

    // The model knows nothing of marks that join the letter before.
    if ([options.substitute].flat().includes("translit") || /\p{M}/u.test(text)) continue;
    const model = modelOf(text, to, options);
    assert.deepEqual(whole.output ?? whole.error[2], typeof model === "number" ? model : encode(model, to), about);
  }
});

test("the web streams take the options, and name their encoding", async () => {
  const options = { substitute: ["translit", "html"] };
  const bytesOf = async (chunks, stream) =>
    ascii(await new Response(streamOf(chunks).pipeThrough(stream)).arrayBuffer());
  assert.equal(await bytesOf(["5 €, e", "\u0301 中"], new zutf.EncodeStream("ascii", options)), "5 EUR, e &#20013;");
  const stream = new zutf.TranscodeStream("auto", "ascii", options);
  assert.equal(stream.encoding, undefined);
  assert.equal(await bytesOf([hex("fffe ac"), hex("20")], stream), "EUR");
  assert.equal(stream.encoding, "utf-16le");
  assert.deepEqual([new zutf.Decoder("sjis").encoding, new zutf.DecodeStream("L1").encoding], ["shift_jis", "latin1"]);
});

test("letters are composed before they are spelt", () => {
  const options = { substitute: "translit" };
  assert.deepEqual(encode("e\u0301", "latin1", options), hex("e9"));
  assert.deepEqual(encode("か\u3099", "shift_jis", options), hex("82aa"));
  assert.deepEqual(encode("日か\u3099", "iso-2022-jp", options), encode("日が", "iso-2022-jp"));
  assert.deepEqual(encode("\u1112\u1161\u11ab", "euc-kr", options), encode("한", "euc-kr"));
  assert.equal(ascii(encode("e\u0301 ≮ ﬁ", "ascii", options)), "e !< fi");
});

test("a replacement that the target lacks is refused, and so is an option that a function cannot honour", () => {
  assert.deepEqual(encode("€", "shift_jis", { errors: "replace", replacement: "〓" }), hex("81ac"));
  assert.throws(() => encode("k", "latin1", { errors: "replace", replacement: "〓" }), {
    name: "RangeError",
    message: /replacement/,
  });
  const dst = new Uint8Array(9);
  for (const options of [{ substitute: "html" }, { replacement: "_" }]) {
    const refusal = { name: "RangeError", message: new RegExp(`options.${Object.keys(options)}`) };
    assert.throws(() => zutf.encodeInto("k", dst, "latin1", options), refusal);
    assert.throws(() => zutf.transcodeInto(hex("6b"), dst, "utf-8", "latin1", options), refusal);
  }
  assert.throws(() => encode("k", "latin1", { substitute: "xml" }), RangeError);
  assert.throws(() => encode("€", "latin1", { substitute: () => 5 }), TypeError);
});

test("with roundTrip, a character is written only if it reads back", () => {
  const characters = Array.from({ length: 0x3100 }, (_, index) => String.fromCharCode(index)).concat([..."－￠～＼"]);
  for (const to of ENCODINGS.filter((_, index) => !IS_BRIEF || index % 8 === 0)) {
    const lacked = new Set(Array.from(findProblems(characters.join("\n"), { to }), ({ character }) => character));
    for (const character of characters.filter(
      (each, index) => !lacked.has(each) && (index % 7 === 0 || /[\x80-\xff‾−〜—‖]/.test(each)),
    )) {
      if (!canEncode(character, to)) continue;
      const isSame = decode(encode(character, to), to, { bom: "keep", errors: "replace" }) === character;
      assert.equal(canEncode(character, to, { roundTrip: true }), isSame, `${to} ${escape(character)}`);
    }
  }
});

test("a callback that throws, calls zutf or detaches the input harms nothing", () => {
  const text = `${"é".repeat(3000)}€${"k".repeat(3000)}€`;
  const expected = encode(text.replaceAll("€", "E"), "latin1");
  const busy = () => decode(encode("Ж€".repeat(5000), "koi8-r", { substitute: () => "E" }), "koi8-r")[1];
  assert.deepEqual(encode(text, "latin1", { substitute: busy }), expected);
  assert.deepEqual(transcode(encode(text), "utf-8", "latin1", { substitute: busy }), expected);
  assert.throws(() => encode(text, "latin1", { substitute: () => assert.fail("mine") }), /mine/);
  assert.deepEqual(encode(text, "latin1", { substitute: () => "E" }), expected);

  const src = encode(text);
  const detaching = () => {
    if (src.length > 0) detach(src.buffer);
    return "E";
  };
  try {
    assert.deepEqual(transcode(src, "utf-8", "latin1", { substitute: detaching }), expected);
  } catch (error) {
    assert.match(error.message, /detach/);
  }
  const offsets = [];
  encode("k€🦊€", "latin1", { substitute: (_, offset) => void offsets.push(offset), errors: "skip" });
  transcode(encode("k€🦊€"), "utf-8", "latin1", {
    substitute: (_, offset) => void offsets.push(offset),
    errors: "skip",
  });
  assert.deepEqual(offsets, [1, 2, 4, 1, 4, 8]);
});

test(
  '"translit" spells as glibc does, but for negations',
  () =>
    inFolder((folder) => {
      const all = Array.from({ length: 0x1f700 }, (_, index) => index + 0xa0).filter(
        (point) => point < 0xd800 || point > 0xdfff,
      );
      const characters = all
        .map((point) => String.fromCodePoint(point))
        .filter((each) => !/\p{M}/u.test(each) && !each.normalize("NFKD").includes("\u0338"));
      for (const to of ["ASCII", "ISO-8859-1", "CP1251"]) {
        const input = encode(`${characters.join("\n")}\n`);
        const theirs = decode(
          run(["iconv", "-f", "UTF-8", "-t", `${to}//TRANSLIT`, put(folder, "text", input)], {
            env: { LC_ALL: "C.UTF-8" },
          }).bytes,
          to,
        ).split("\n");
        const ours = decode(transcode(input, "utf-8", to, { substitute: "translit", errors: "replace" }), to).split(
          "\n",
        );
        assert.equal(theirs.length, ours.length);
        // Where glibc has no spelling, zutf may have one. glibc 2.39 also spells hearts and faces, as emoticons.
        const isEmoticon = (index) => ours[index] === "?" && /[♡♥❤\u{1f493}-\u{1f643}]/u.test(characters[index]);
        const different = characters.filter(
          (_, index) => ours[index] !== theirs[index] && !theirs[index].includes("?") && !isEmoticon(index),
        );
        assert.deepEqual(different.map(escape), [], to);
      }
    }),
  LINUX_ONLY || lacks("iconv", "--version"),
);
