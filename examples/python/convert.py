"""Converts standard input with ctypes: from UTF-8 to UTF-16LE, or between two encodings that you name.

    python3 examples/python/convert.py zig-out/lib/libzutf.so shift_jis utf-8 < in.txt > out.txt
"""

import ctypes
import sys
from ctypes import byref, c_char_p, c_size_t, c_uint32, c_uint64

OK, OUTPUT_FULL = 0, 2


class Counts(ctypes.Structure):
    _fields_ = [("consumed", c_size_t), ("produced", c_size_t)]


class Fault(ctypes.Structure):
    _fields_ = [("offset", c_uint64), ("length", c_uint32), ("code_point", c_uint32)]


zutf = ctypes.CDLL(sys.argv[1])
zutf.zutf_describe.restype = c_char_p


def encoding_of(name: str) -> c_uint32:
    encoding = c_uint32()
    if zutf.zutf_encoding_of(name.encode(), byref(encoding)) != OK:
        sys.exit(f"unknown encoding {name}")
    return encoding


source, target = sys.argv[2:] or ("utf-8", "utf-16le")
converter = (c_uint64 * 16)()
zutf.zutf_converter_init(converter, encoding_of(source), encoding_of(target), 0)
dst, counts, is_last = ctypes.create_string_buffer(65536), Counts(), False
while not is_last:
    src = sys.stdin.buffer.read(65536)
    status, is_last = OUTPUT_FULL, not src
    while status == OUTPUT_FULL:
        status = zutf.zutf_convert(converter, src, c_size_t(len(src)), dst, c_size_t(len(dst)), is_last, byref(counts))
        sys.stdout.buffer.write(dst.raw[: counts.produced])
        src = src[counts.consumed :]
    if status != OK:
        fault = Fault()
        zutf.zutf_converter_fault(converter, byref(fault))
        sys.exit(f"at byte {fault.offset}: {zutf.zutf_describe(status).decode()}")
