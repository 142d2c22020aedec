/**
 * Unpacks the WebAssembly module, which is a fifth smaller this way than a server's gzip would make it.
 * The format is Igor Pavlov's LZMA, with its usual parameters: three bits of context, and two of position.
 */

// Where each model's probabilities start.
const IS_MATCH = 0;
const IS_REPEAT = 48;
const IS_LONG_REPEAT = 96;
const SLOTS = 144;
const MIDDLE_BITS = 400;
const LOW_BITS = 528;
const LENGTHS = 544;
const REPEAT_LENGTHS = 880;
const LITERALS = 1216;
const EVEN = LITERALS - 1;

const HEADER_BYTES = 13;
const RANGE = 0;
const CODE = 1;
const SIGN = 1 << 31;

/** `packed` has a character for each byte. */
export function unpack(packed: string): Uint8Array<ArrayBuffer> {
  const byteAt = (index: number): number => packed.charCodeAt(index);
  const output = new Uint8Array(byteAt(5) | (byteAt(6) << 8) | (byteAt(7) << 16));
  const chances = new Uint16Array(LITERALS + 8 * 0x300).fill(1024);
  // Both are unsigned, and are held as signed so that an engine needs no doubles.
  const coder = Int32Array.of(-1, 0);
  let next = HEADER_BYTES;
  while (next < HEADER_BYTES + 5) coder[CODE] = (coder[CODE] << 8) | byteAt(next++);

  /** Returns which side of a point in the range the code is on. Without a model, that is the middle. */
  function bit(model: number): number {
    let range = coder[RANGE];
    const chance = chances[model];
    const bound = model === EVEN ? range >>> 1 : Math.imul(range >>> 11, chance);
    const side = (coder[CODE] ^ SIGN) < (bound ^ SIGN) ? 0 : 1;
    chances[model] = side ? chance - (chance >> 5) : chance + ((2048 - chance) >> 5);
    range = side && model !== EVEN ? (range - bound) | 0 : bound;
    if (side) coder[CODE] -= bound;
    const isNarrow = range >>> 24 === 0;
    coder[RANGE] = isNarrow ? range << 8 : range;
    if (isNarrow) coder[CODE] = (coder[CODE] << 8) | packed.charCodeAt(next++);
    return side;
  }

  /** Each bit is modelled by those before it. */
  function tree(models: number, bits: number, isLowestFirst = false): number {
    let path = 1;
    let reversed = 0;
    for (let index = 0; index < bits; index++) {
      path = 2 * path + bit(models + path);
      reversed |= (path & 1) << index;
    }
    return isLowestFirst ? reversed : path - (1 << bits);
  }

  function readLength(models: number, phase: number): number {
    if (!bit(models)) return 2 + tree(models + 2 + 8 * phase, 3);
    return bit(models + 1) ? 18 + tree(models + 66, 8) : 10 + tree(models + 34 + 8 * phase, 3);
  }

  function readDistance(length: number): number {
    const slot = tree(SLOTS + 64 * Math.min(length - 2, 3), 6);
    if (slot < 4) return slot + 1;
    const bits = (slot >> 1) - 1;
    let distance = (2 + (slot & 1)) << bits;
    if (slot < 14) return distance + tree(MIDDLE_BITS + distance - slot, bits, true) + 1;
    for (let place = bits - 1; place >= 4; place--) distance += bit(EVEN) << place;
    return distance + tree(LOW_BITS, 4, true) + 1;
  }

  /** After a match, the byte that would have continued it predicts the bits, until one differs. */
  function readLiteral(models: number, predicted: number): number {
    let path = 1;
    for (let place = 7; place >= 0; place--) {
      const agrees = predicted >= 0 && path === (predicted + 256) >> (place + 1);
      path = 2 * path + bit(models + (agrees ? 256 + 256 * ((predicted >> place) & 1) : 0) + path);
    }
    return path;
  }

  // `state` recalls the last few kinds of packet; from 7, the very last was not a literal.
  const distances = Int32Array.of(1, 1, 1, 1);
  for (let at = 0, state = 0; at < output.length; ) {
    const phase = at & 3;
    if (!bit(IS_MATCH + 4 * state + phase)) {
      output[at] = readLiteral(
        LITERALS + 0x300 * (at > 0 ? output[at - 1] >> 5 : 0),
        state < 7 ? -1 : output[at - distances[0]],
      );
      at++;
      state = state < 4 ? 0 : state - (state < 10 ? 3 : 6);
      continue;
    }
    let length = 1;
    if (!bit(IS_REPEAT + state)) {
      length = readLength(LENGTHS, phase);
      distances.copyWithin(1, 0, 3)[0] = readDistance(length);
      state = state < 7 ? 7 : 10;
    } else {
      let which = 0;
      while (which < 3 && bit(IS_REPEAT + 12 * (which + 1) + state)) which++;
      const chosen = distances[which];
      distances.copyWithin(1, 0, which)[0] = chosen;
      if (which > 0 || bit(IS_LONG_REPEAT + 4 * state + phase)) length = readLength(REPEAT_LENGTHS, phase);
      state = state >= 7 ? 11 : length > 1 ? 8 : 9;
    }
    for (const end = at + length, distance = distances[0]; at < end; at++) output[at] = output[at - distance];
  }
  return output;
}
