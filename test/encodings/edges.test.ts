/** What real files have beyond the letter of a standard, and codes that are not simply one character. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as zutf from "zutf";
import iconv from "zutf/iconv-lite";
import * as web from "zutf/web";
import { concat, hex, test, testOnEachBackend } from "../support/helpers.ts";

const { decode, encode, transcode } = zutf;

/** The result of a whole call, after checking that a stream gives the same wherever it is cut. */
function everyWay(src: Uint8Array, from: string, to: string, options = {}): Uint8Array {
  const whole = transcode(src, from, to, options);
  for (let cut = 0; cut <= src.length; cut++) {
    const stream = new zutf.Transcoder(from, to, options);
    assert.deepEqual(concat(stream.push(src.subarray(0, cut)), stream.push(src.subarray(cut)), stream.finish()), whole);
  }
  assert.equal(zutf.transcodedLength(src, from, to, options), whole.length);
  return whole;
}

test("ISO-2022-JP may have two escapes in a row, and controls while shifted, except in zutf/web", () => {
  for (const [bytes, text] of [
    ["1b2442 467c 1b2842 1b2442 4b5c 1b2842", "日本"],
    ["1b2442 467c 0a 4b5c 0d 0a 20 09 467c 1b2842", "日\n本\r\n \t日"],
    ["1b2849 31 0a 32 1b2842", "ｱ\nｲ"],
  ]) {
    assert.equal(decode(everyWay(hex(bytes), "iso-2022-jp", "utf-8")), text);
    assert.equal(decode(hex(bytes), "iso-2022-jp"), text);
    assert.match(new web.TextDecoder("iso-2022-jp").decode(hex(bytes)), /\ufffd/);
  }
});

/** Long enough for the runs, and cut at every byte. */
function assertReads(bytes: string, name: string, text: string, options = {}): void {
  for (const count of [1, 20]) {
    const src = hex(bytes.repeat(count));
    assert.equal(decode(everyWay(src, name, "utf-8", options)), text.repeat(count), `${name} ${bytes}`);
    assert.equal(decode(src, name, options), text.repeat(count), `${name} ${bytes}`);
  }
}

test("a line starts in ASCII in ISO-2022-CN, ISO-2022-KR and HZ", () => {
  for (const [name, shifted, text] of [
    ["iso-2022-cn", "1b242941 0e 3d3b", "交"],
    ["iso-2022-cn-ext", "1b242941 0e 3d3b", "交"],
    ["iso-2022-kr", "1b242943 0e 3021", "가"],
    ["hz", "7e7b 3d3b", "交"],
  ])
    for (const end of ["0a", "0d", "0d0a"]) assertReads(`${shifted} ${end} 6162`, name, `${text}${decode(hex(end))}ab`);
});

test("ISO-2022-CN shifts in before it designates another set", () => {
  for (const name of ["iso-2022-cn", "iso-2022-cn-ext"])
    assert.deepEqual(everyWay(encode("换語"), "utf-8", name), hex("1b242941 0e 3b3b 0f 1b242947 0e 6b23 0f"));
});

testOnEachBackend("Microsoft's forms of EUC-JP and ISO-2022-JP read what the plain ones refuse", () => {
  assertReads("b021 b0a1 21 8eb1", "cp20932", "丂亜!ｱ");
  assert.deepEqual(encode("丂亜!ｱ".repeat(50), "cp20932"), hex("b021 b0a1 21 8eb1".repeat(50)));
  assert.throws(() => decode(hex("8fb0a1"), "cp20932"), { offset: 0 });
  assert.throws(() => decode(hex("b021"), "euc-jp"), { offset: 0 });
  for (const name of ["cp50220", "cp50221"]) {
    assertReads("0e 31 0f 41", name, "ｱA");
    assertReads("1b2442 3021 0e 31 0f 3021 0e 32 1b2842 41", name, "亜ｱ亜ｲA");
  }
  assert.deepEqual(encode("ｱ", "cp50220"), hex("1b2442 2522 1b2842"));
  assert.throws(() => decode(hex("0e 31 0f"), "iso-2022-jp"), { offset: 0 });
});

test("GSM reads an escape that has no character as its second byte", () => {
  assertReads("1b41 1b65 1b00 1b1b", "gsm", "A€@ ");
  for (const bytes of ["1b", "1b80"]) assert.throws(() => decode(hex(bytes), "gsm"), { offset: 0 });
});

testOnEachBackend("mutf-8 keeps lone surrogates, as Java does", () => {
  for (const [text, bytes] of [
    ["A\ud800", "41 eda080"],
    ["\udc00\0", "edb080 c080"],
    ["\ud83e🦊\udd8aé", "eda0be eda0be edb68a edb68a c3a9"],
  ])
    for (const count of [1, 40]) {
      const [long, src] = [text.repeat(count), hex(bytes.repeat(count))];
      const units = new Uint8Array(Buffer.from(long, "utf16le"));
      assert.deepEqual([encode(long, "mutf-8"), decode(src, "mutf-8"), zutf.isValid(src, "mutf-8")], [src, long, true]);
      assert.deepEqual([everyWay(src, "mutf-8", "utf-16le"), everyWay(units, "utf-16le", "mutf-8")], [units, src]);
      assert.deepEqual(everyWay(src, "mutf-8", "wtf-8"), encode(long, "wtf-8"));
    }
  assert.deepEqual([zutf.countCodePoints(hex("41 eda080"), "mutf-8"), zutf.canEncode("\ud800", "mutf-8")], [2, true]);
  assert.throws(() => transcode(hex("41 eda080"), "mutf-8", "utf-8"), { kind: "surrogate", offset: 1 });
  assert.throws(() => decode(hex("eda080 ed"), "mutf-8"), { kind: "incomplete", offset: 3 });
  assert.throws(() => decode(hex("eda080"), "cesu-8"), { offset: 0 });
});

test("utf-7-imap has no run straight after another", () => {
  const bytesOf = (text) => Buffer.from(text).toString("hex");
  for (const tail of ["", " and some more"])
    assert.throws(() => decode(encode(`&U,BTFw-&ZeVnLIqe-${tail}`), "utf-7-imap"), { kind: "overlong", offset: 8 });
  assertReads(bytesOf("&U,BTFw-&ZeVnLIqe-/"), "utf-7-imap", "台北\ufffd日本語/", { errors: "replace" });
  assertReads(bytesOf("&AOk-&-&AOk--&AOk-k"), "utf-7-imap", "é&é-ék");
  assertReads(bytesOf("+AOk-+AOk-"), "utf-7", "éé");
});

test("ISO-2022-JP to itself keeps half-width katakana", () => {
  const src = hex("1b2849 31 5e 1b2442 467c 1b2849 32 1b2842 6b");
  for (const name of ["iso-2022-jp", "cp50220"]) assert.deepEqual(everyWay(src, name, name), src);
  const long = concat(...Array(500).fill(src));
  assert.deepEqual(transcode(long, "iso-2022-jp", "iso-2022-jp"), long);
});

test("a fatal TextDecoder keeps its shift after an error", () => {
  const decoder = new web.TextDecoder("iso-2022-jp", { fatal: true });
  assert.throws(() => decoder.decode(hex("1b284a ff"), { stream: true }), TypeError);
  assert.equal(decoder.decode(hex("7e")), "‾");
});

testOnEachBackend("each character of a code that is two is judged on its own", () => {
  assert.throws(() => transcode(hex("8862"), "big5", "latin1"), { offset: 0, message: /latin1 has no U\+0304/ });
  for (const [to, errors, expected] of [
    ["latin1", "replace", "Ê?k"],
    ["latin1", "skip", "Êk"],
    ["ascii", "replace", "??k"],
    ["windows-1258", "replace", "Ê?k"],
  ])
    for (const count of [1, 100]) {
      const src = hex("8862 6b".repeat(count));
      assert.equal(decode(everyWay(src, "big5", to, { errors }), to), expected.repeat(count));
    }
});

testOnEachBackend("WTF-8 has lone surrogates for every function, and never two halves side by side", () => {
  assert.deepEqual([zutf.isValid(hex("eda080"), "wtf-8"), zutf.countCodePoints(hex("eda080 6b"), "wtf-8")], [true, 2]);
  for (const [bytes, expected] of [
    ["eda0be ff edb68a", "f09fa68a"],
    ["eda0be ff ff eda0be c0 edb68a 6b", "eda0be f09fa68a 6b"],
    ["6b eda0be ff", "6b eda0be"],
    [`eda0be ff ${"6b".repeat(200)} edb68a`, `eda0be ${"6b".repeat(200)} edb68a`],
  ])
    assert.deepEqual(everyWay(hex(bytes), "wtf-8", "wtf-8", { errors: "skip" }), hex(expected));
  for (let room = 0; room <= 4; room++) {
    const dst = new Uint8Array(room);
    const { consumed, produced } = zutf.transcodeInto(hex("eda0be ff 6b"), dst, "wtf-8", "wtf-8", { errors: "skip" });
    assert.deepEqual(
      [consumed, dst.slice(0, produced)],
      room < 3 ? [0, hex("")] : [room + 1, hex("eda0be6b").slice(0, room)],
    );
  }
});

test("utf-7-imap has no raw controls", () => {
  for (const control of ["\0", "\x01", "\t", "\n", "\x7f"]) {
    assert.throws(() => decode(encode(`a${control}b`), "utf-7-imap"), { kind: "out-of-range", offset: 1 });
    assert.equal(decode(encode(`a${control}b`, "utf-7-imap"), "utf-7-imap"), `a${control}b`);
  }
});

test("an error about a string shows the character, its code point and its index", () => {
  assert.throws(() => encode("10☃", "sjis"), {
    offset: 2,
    message: 'cannot encode the character "☃" at offset 2: shift_jis has no U+2603 (unmappable)',
  });
});

test("the stand-in reads GBK's one four-byte code", () => {
  assert.equal(iconv.decode(Buffer.from(hex("8135f437")), "gbk"), "\ue7c7");
});
