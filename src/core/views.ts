/**
 * Takes buffers and views apart by the engine's own getters. Native code trusts the lengths that
 * it is given, so none may come from a property that a caller can redefine.
 */

import { wrongType } from "./messages.ts";

function getter<Value>(prototype: object, key: PropertyKey): (this: unknown) => Value {
  return Object.getOwnPropertyDescriptor(prototype, key)?.get as (this: unknown) => Value;
}

interface ViewGetters {
  buffer(this: unknown): ArrayBufferLike;
  byteOffset(this: unknown): number;
  byteLength(this: unknown): number;
}

function viewGetters(prototype: object): ViewGetters {
  return {
    buffer: getter<ArrayBufferLike>(prototype, "buffer"),
    byteOffset: getter<number>(prototype, "byteOffset"),
    byteLength: getter<number>(prototype, "byteLength"),
  };
}

const TYPED_ARRAY_PROTOTYPE: object = Object.getPrototypeOf(Uint8Array.prototype);
const TYPED_ARRAY = viewGetters(TYPED_ARRAY_PROTOTYPE);
const DATA_VIEW = viewGetters(DataView.prototype);
const typedArrayName = getter<string | undefined>(TYPED_ARRAY_PROTOTYPE, Symbol.toStringTag);
const typedArrayByteLength = TYPED_ARRAY.byteLength;
const typedArrayLength = getter<number>(TYPED_ARRAY_PROTOTYPE, "length");
const unsharedLength = getter<number>(ArrayBuffer.prototype, "byteLength");

/** For input only: an array that is returned must be the caller's own. */
export const NO_BYTES = new Uint8Array(0);

/** It throws for anything but a typed array. */
export function byteLengthOf(view: ArrayBufferView): number {
  return typedArrayByteLength.call(view);
}

/** The name of a typed array's true type; undefined for any other value. */
export function arrayType(value: unknown): string | undefined {
  return typedArrayName.call(value);
}

/** In elements. */
export function lengthOf(array: ArrayBufferView): number {
  return typedArrayLength.call(array);
}

/**
 * A quick test that misses arrays from another realm. `isView` rules out proxies and look-alikes. A proxy among the
 * prototypes still runs a caller's code, so ask what an array is before taking any length.
 */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && value instanceof Uint8Array;
}

export function isUnits(value: unknown): value is Uint16Array {
  return ArrayBuffer.isView(value) && !(value instanceof Uint8Array) && arrayType(value) === "Uint16Array";
}

function viewBytes(view: ArrayBufferView, getters: ViewGetters): Uint8Array {
  let length = 0;
  try {
    length = getters.byteLength.call(view);
  } catch {
    // A DataView throws once its buffer is detached or too short.
  }
  return length === 0 ? NO_BYTES : new Uint8Array(getters.buffer.call(view), getters.byteOffset.call(view), length);
}

/** The bytes of any view, without a copy. The result may be the caller's object: call no method on it. */
export function bytesOfView(value: unknown, name: string): Uint8Array {
  if (isBytes(value)) return value;
  if (!ArrayBuffer.isView(value)) throw wrongType(name, "a typed array or DataView", value);
  return viewBytes(value, arrayType(value) === undefined ? DATA_VIEW : TYPED_ARRAY);
}

/** Like `bytesOfView`, but also takes whole buffers. */
export function bytesOf(value: unknown, name: string): Uint8Array {
  if (isBytes(value)) return value;
  return ArrayBuffer.isView(value) ? bytesOfView(value, name) : bufferBytes(value, name);
}

function isUnshared(buffer: unknown): boolean {
  try {
    return unsharedLength.call(buffer) >= 0;
  } catch {
    return false;
  }
}

function bufferBytes(value: unknown, name: string): Uint8Array {
  // The getter refuses a look-alike, and gives 0 for a buffer that is detached.
  if (isUnshared(value)) return unsharedLength.call(value) === 0 ? NO_BYTES : new Uint8Array(value as ArrayBuffer);
  try {
    // A DataView takes only a buffer, even where SharedArrayBuffer is hidden.
    return viewBytes(new DataView(value as ArrayBufferLike), DATA_VIEW);
  } catch {
    throw wrongType(name, "a typed array, DataView, ArrayBuffer or SharedArrayBuffer", value);
  }
}

/** Holds across realms, unlike `instanceof`. */
export function requireArray(value: unknown, type: "Uint8Array" | "Uint16Array", name: string): void {
  if (type === "Uint8Array" && isBytes(value)) return;
  if (arrayType(value) !== type) throw wrongType(name, `a ${type}`, value);
}

export function isShared(view: ArrayBufferView): boolean {
  return !isUnshared(TYPED_ARRAY.buffer.call(view));
}

/** A plain view of part of a typed array, whose methods are safe to call. */
export function range(view: ArrayBufferView, start: number, end: number): Uint8Array {
  return end <= start
    ? NO_BYTES
    : new Uint8Array(TYPED_ARRAY.buffer.call(view), TYPED_ARRAY.byteOffset.call(view) + start, end - start);
}
