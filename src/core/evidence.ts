/**
 * Weighs the signs that some bytes are UTF-8, in whole or in part, and not a legacy encoding.
 *
 * The main witness is a line that goes beyond ASCII and is wholly well-formed. But in Thai, GBK and
 * EUC-KR a quarter of the characters pair up by chance, so where the text shows such luck, it takes more.
 */

/** Whether everyday text has this character here. A Han or Arabic one at the end of a Latin word is an accident. */
function isTelling(value: number, before: number): boolean {
  const within = (first: number, last: number): boolean => value >= first && value <= last;
  if (within(0xa0, 0x17f) || within(0x1a0, 0x1b0) || within(0x218, 0x21b) || within(0x1ea0, 0x1ef9)) return true;
  if (within(0x2000, 0x27bf) || within(0x1f000, 0x1faff)) return true;
  if ((before | 0x20) >= 0x61 && (before | 0x20) <= 0x7a) return false;
  return (
    within(0x370, 0x45f) ||
    within(0x5d0, 0x6ff) ||
    within(0x900, 0x10ff) ||
    within(0x3000, 0x9fff) ||
    within(0xac00, 0xd7a3) ||
    within(0xfeff, 0xffef)
  );
}

/** The least code point for a sequence, by its length. */
const LEAST = [0, 0, 0x80, 0x800, 0x10000];

export class Utf8Evidence {
  #badBytes = 0;
  #tellingBytes = 0;
  #sequences = 0;
  /** Well-formed sequences with no ASCII between them and a bad byte. */
  #lucky = 0;
  #stretch = 0;
  #isStretchBad = false;
  /** Telling sequences since the last bad byte. */
  #run = 0;
  #longestRun = 0;
  #line = 0;
  #isLineBad = false;
  #bestLine = 0;
  #cleanLines = 0;
  #badLines = 0;
  /** The sequence in hand, and the byte before it. */
  #length = 0;
  #seen = 0;
  #value = 0;
  #before = 0;

  feed(bytes: Uint8Array, start: number, end: number): this {
    for (let index = start; index < end; index++) {
      const byte = bytes[index];
      if (this.#seen > 0) {
        if ((byte & 0xc0) === 0x80) {
          this.#continue(byte);
          continue;
        }
        this.#reject();
      }
      if (byte >= 0x80) this.#begin(byte);
      else {
        if (this.#before >= 0x80) this.#endStretch();
        if (byte === 0x0a || byte === 0x0d) this.#endLine();
        this.#before = byte;
      }
    }
    return this;
  }

  /** Whether all is well-formed, but for a last character that is cut off, and some goes beyond ASCII. */
  get isValid(): boolean {
    return this.#badBytes === 0 && this.#sequences > 0;
  }

  /** Whether reading it in a legacy encoding would surely garble some of it. */
  get isClear(): boolean {
    const isOnCleanLine = !this.#isLineBad && this.#line > 0;
    const cleanLines = this.#cleanLines + Number(isOnCleanLine);
    if (this.#tellingBytes > 0 && this.#tellingBytes >= 4 * this.#badBytes) return true;
    if (this.#isLuckless()) return cleanLines > 0 || this.#longestRun >= 3;
    const bestLine = Math.max(this.#bestLine, isOnCleanLine ? this.#line : 0);
    return bestLine >= 8 || this.#longestRun >= 24 || cleanLines > Math.max(1, this.#badLines);
  }

  /** Less than that, but enough to warn of. */
  get isLikely(): boolean {
    return this.isClear || (this.#tellingBytes > 0 && this.#isLuckless());
  }

  /** How many telling sequences a clean line needs to show UTF-8, in text like this. */
  get leastOnLine(): number {
    return this.#isLuckless() ? 1 : 12;
  }

  /** Those since the last line end. */
  get tellingOnLine(): number {
    return this.#line;
  }

  #isLuckless(): boolean {
    return 64 * (this.#lucky + (this.#isStretchBad ? this.#stretch : 0)) <= this.#badBytes;
  }

  #begin(lead: number): void {
    this.#length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    this.#value = lead & (0x7f >> this.#length);
    this.#seen = 1;
    if (lead < 0xc2 || lead > 0xf4) this.#reject();
  }

  #continue(byte: number): void {
    this.#value = (this.#value << 6) | (byte & 0x3f);
    if (++this.#seen < this.#length) return;
    const value = this.#value;
    if (value < LEAST[this.#length] || value > 0x10ffff || value >> 11 === 0xd800 >> 11) {
      this.#reject();
      return;
    }
    this.#sequences++;
    this.#stretch++;
    if (isTelling(value, this.#before)) {
      this.#tellingBytes += this.#length;
      this.#line++;
      this.#longestRun = Math.max(this.#longestRun, ++this.#run);
    }
    this.#seen = 0;
    this.#before = 0x80;
  }

  #reject(): void {
    this.#badBytes += this.#seen;
    this.#seen = this.#run = 0;
    this.#isStretchBad = this.#isLineBad = true;
    this.#before = 0x80;
  }

  #endStretch(): void {
    if (this.#isStretchBad) this.#lucky += this.#stretch;
    this.#stretch = 0;
    this.#isStretchBad = false;
  }

  #endLine(): void {
    if (this.#isLineBad) this.#badLines++;
    else if (this.#line > 0) {
      this.#cleanLines++;
      this.#bestLine = Math.max(this.#bestLine, this.#line);
    }
    this.#line = 0;
    this.#isLineBad = false;
  }
}
