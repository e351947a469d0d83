"""A file in memory, for HDF5 to write."""

import ctypes
import io
import sys

import numpy as np

from simulator.results.files import PAGE

SPARE = 2**18  # bytes for the names, attributes and small datasets

FRESH = 2**25  # bytes, from which glibc takes new memory even if it holds enough that is free


def _room(size: int) -> memoryview:
    """Zeros that start on a page, so that they can go straight to the disk."""
    if (
        size >= FRESH
        and sys.platform == "linux"
        and hasattr(libc := ctypes.CDLL(None), "malloc_trim")
    ):
        libc.malloc_trim(0)  # so that the peak does not count the sea, which is done with
    zeros = np.zeros(size + PAGE, np.uint8)
    return zeros[-zeros.ctypes.data % PAGE :][:size].data


class Image(io.RawIOBase):
    """Unlike `io.BytesIO`, it takes its room at once and through NumPy, which asks the system for
    large pages. Growing page by page costs a long realisation a tenth of its time."""

    def __init__(self, expected: int) -> None:
        self._bytes, self._place, self._end = _room(expected + SPARE), 0, 0

    @property
    def written(self) -> memoryview:
        return self._bytes[: self._end]

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._place = offset + (0, self._place, self._end)[whence]
        return self._place

    def truncate(self, size: int | None = None) -> int:
        size = self._place if size is None else size
        if size > len(self._bytes):
            held, self._bytes = self.written, _room(size + size // 2)
            self._bytes[: len(held)] = held
        self._bytes[size : self._end] = bytes(max(self._end - size, 0))
        self._end = size
        return size

    def write(self, data: memoryview) -> int:  # type: ignore[override]
        data = memoryview(data).cast("B")
        start, stop = self._place, self._place + len(data)
        self.truncate(max(self._end, stop))
        self._bytes[start:stop], self._place = data, stop
        return len(data)

    def readinto(self, room: memoryview) -> int:  # type: ignore[override]
        found = self.written[self._place : self._place + len(room)]
        memoryview(room).cast("B")[: len(found)] = found
        self._place += len(found)
        return len(found)
