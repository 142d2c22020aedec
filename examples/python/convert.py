"""Converts standard input from UTF-8 to UTF-16LE with ctypes.

    python3 examples/python/convert.py zig-out/lib/libzutf.so < in.txt > out.txt
"""

import ctypes
import sys
from ctypes import POINTER, c_char_p, c_int32, c_size_t, c_uint32

UTF8, UTF16LE = 0, 1


class Counts(ctypes.Structure):
    _fields_ = [("consumed", c_size_t), ("produced", c_size_t)]


zutf = ctypes.CDLL(sys.argv[1])
zutf.zutf_transcode.argtypes = [c_uint32, c_uint32, c_char_p, c_size_t, c_char_p, c_size_t, c_uint32, POINTER(Counts)]
zutf.zutf_transcode.restype = c_int32
zutf.zutf_max_transcoded_length.argtypes = [c_uint32, c_uint32, c_size_t]
zutf.zutf_max_transcoded_length.restype = c_size_t
zutf.zutf_describe.argtypes = [c_int32]
zutf.zutf_describe.restype = c_char_p


def transcode(src: bytes, source: int, target: int) -> bytes:
    dst = ctypes.create_string_buffer(zutf.zutf_max_transcoded_length(source, target, len(src)))
    counts = Counts()
    status = zutf.zutf_transcode(source, target, src, len(src), dst, len(dst), 0, ctypes.byref(counts))
    if status != 0:
        raise ValueError(f"at byte {counts.consumed}: {zutf.zutf_describe(status).decode()}")
    return dst.raw[: counts.produced]


try:
    sys.stdout.buffer.write(transcode(sys.stdin.buffer.read(), UTF8, UTF16LE))
except ValueError as error:
    sys.exit(str(error))
