"""Writing files whole or not at all, and users' text as harmless names and cells."""

import csv
import hashlib
import io
import os
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from simulator.errors import InputError, option

PARTIAL = ".simulator-part"
PAGE, LARGE, CHUNK = 4096, 2**19, 2**22  # bytes


def write_whole(path: Path, data: bytes | memoryview | str | io.RawIOBase) -> None:
    """Write beside `path`, sync and rename, so that not even a power cut leaves half a file."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}{PARTIAL}")
    try:
        data = data.encode() if isinstance(data, str) else data
        source = data if isinstance(data, io.RawIOBase) else io.BytesIO(data)
        size = source.seek(0, io.SEEK_END)
        done = _write_directly(partial, source) if size >= LARGE else 0
        with partial.open("r+b" if done else "wb") as file:
            file.seek(source.seek(done))
            for place in range(done, size, CHUNK):
                file.write(source.read(min(CHUNK, size - place)))
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _write_directly(path: Path, source: io.RawIOBase | io.BytesIO) -> int:
    """How many bytes went past the system's cache. Filling the cache and flushing it at once costs
    several times the processor's time. It takes whole pages, from memory that starts on one."""

    def opener(name: str, flags: int) -> int:
        return os.open(name, flags | getattr(os, "O_DIRECT", 0), 0o666)

    memory, done = np.empty(CHUNK + PAGE, np.uint8), source.seek(0)
    room = memory[-memory.ctypes.data % PAGE :][:CHUNK].data
    # After a failure the plain way goes on, and says what is wrong if anything is.
    with suppress(OSError), open(path, "wb", 0, opener=opener) as file:
        while count := (source.readinto(room) or 0) // PAGE * PAGE:
            done = source.seek(done + (file.write(room[:count]) or 0))
    return done


def write_new(path: Path, text: str, force: bool = False) -> None:
    """As `write_whole`, where a file of the user's may lie."""
    if path.is_dir() or (path.exists() and not force):
        raise InputError(
            f"{path} exists already. Choose another {option('--out')}, or overwrite a file "
            f"with {option('--force')}."
        )
    write_whole(path, text)


def file_name(text: str) -> str:
    """A name that is safe on every file system, and different for every text."""
    safe = re.sub(r"[^a-z0-9=.-]+", "_", text.lower()).strip("._-=")[:60]
    if safe == text and not re.fullmatch(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", safe):
        return safe
    return (
        f"{safe.replace('.', '_')}_{hashlib.sha256(text.encode(errors='replace')).hexdigest()[:8]}"
    )


def _cell(value: Any) -> Any:
    """A spreadsheet would run text that starts like a formula."""
    formula = isinstance(value, str) and value.lstrip(" ").startswith(tuple("=+-@\t\r"))
    return f"'{value}" if formula else value


def plain_text(cell: str) -> str:
    """The text that a cell was written from."""
    return cell[1:] if cell == _cell(cell[1:]) else cell


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """None becomes an empty cell."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header)
    writer.writerows([_cell(value) for value in row] for row in rows)
    write_whole(path, text.getvalue())
