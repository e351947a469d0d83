"""A file in memory, for HDF5 to write."""

import io

import numpy as np


class Image(io.RawIOBase):
    """It keeps the pieces that were written, so large arrays can join it without being copied."""

    def __init__(self) -> None:
        self._pieces: list[tuple[int, np.ndarray]] = []  # place and bytes; later ones cover earlier
        self._place = self._end = 0

    def lay(self, place: int, array: np.ndarray) -> None:
        """Let a contiguous array, which must not change, be the bytes from that place on."""
        self._pieces.append((place, array.reshape(-1).view(np.uint8)))
        self._end = max(self._end, place + array.nbytes)

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._place = offset + (0, self._place, self._end)[whence]
        return self._place

    def truncate(self, size: int | None = None) -> int:
        self._end = end = self._place if size is None else size
        self._pieces = [(place, own[: end - place]) for place, own in self._pieces if place < end]
        return end

    def write(self, data: memoryview) -> int:  # type: ignore[override]
        self.lay(self._place, own := np.frombuffer(data, np.uint8).copy())
        self._place += len(own)
        return len(own)

    def readinto(self, room: memoryview) -> int:  # type: ignore[override]
        start = self._place
        found = np.frombuffer(room, np.uint8)[: max(self._end - start, 0)]
        found[:], self._place = 0, start + len(found)
        for place, own in self._pieces:
            first, stop = max(place, start), min(place + len(own), self._place)
            if first < stop:
                found[first - start : stop - start] = own[first - place : stop - place]
        return len(found)
