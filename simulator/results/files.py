"""Writing files whole or not at all, and users' text as harmless names and cells."""

import csv
import hashlib
import io
import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from simulator.errors import InputError, option

PARTIAL = ".simulator-part"
PAGE, LARGE = 4096, 2**19  # bytes


def write_whole(path: Path, data: bytes | memoryview | str) -> None:
    """Write beside `path`, sync and rename, so that not even a power cut leaves half a file."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}{PARTIAL}")
    try:
        data = data.encode() if isinstance(data, str) else data
        done = _write_directly(partial, memoryview(data)) if len(data) >= LARGE else 0
        with partial.open("r+b" if done else "wb") as file:
            file.seek(done)
            file.write(data[done:])
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _write_directly(path: Path, data: memoryview) -> int:
    """How many bytes went past the system's cache. Filling the cache and flushing it at once costs
    several times the processor's time. It takes whole pages, of data that start on a page."""

    def opener(name: str, flags: int) -> int:
        return os.open(name, flags | getattr(os, "O_DIRECT", 0), 0o666)

    try:
        with open(path, "wb", 0, opener=opener) as file:
            return file.write(data[: len(data) // PAGE * PAGE]) or 0
    except OSError:  # the plain way then says what is wrong, if anything is
        return 0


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
