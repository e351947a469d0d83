"""Where realisations run: in threads here, or on the workers of a Dask scheduler."""

import ctypes
import json
import logging
import os
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Protocol

from simulator.compiled import one_thread
from simulator.errors import ConvergenceError, InputError
from simulator.planning.plan import Plan
from simulator.planning.variants.expansion import read_case
from simulator.results.hdf5 import Contents, encode
from simulator.results.image import Image
from simulator.study.realisation import Tick, realise
from simulator.version import __version__

LONG = 500_000  # steps

Outcome = bytes | Image | Exception  # a realisation's file, or why there is none
Filing = Callable[[Contents], bytes | Image]


class Executor(Protocol):
    under_way: float  # in realisations, of those that have not been collected

    @property
    def width(self) -> int:
        """How many realisations to keep submitted."""

    def submit(self, plan: Plan, seed: int) -> "Future[Outcome]": ...

    def collect(self, future: "Future[Outcome]") -> Outcome:
        """What a finished job gave."""

    def check(self) -> None:
        """Raise `OSError` if no further job can finish."""


def _collected(future: "Future[Outcome]") -> Outcome:
    try:
        return future.result()
    except Exception as error:
        return error


def _hand_back_freed_memory() -> None:
    """glibc keeps what a sea has freed, but takes a long record's histories from the system. The
    next realisation begins while these are written, so the peak would count all three."""
    if sys.platform == "linux" and hasattr(libc := ctypes.CDLL(None), "malloc_trim"):
        libc.malloc_trim(0)


def outcome(plan: Plan, seed: int, tick: Tick = lambda _: None, filing: Filing = encode) -> Outcome:
    try:
        contents = realise(plan, seed, tick)
        if len(contents.datasets["time"].values) > LONG:
            _hand_back_freed_memory()
        return filing(contents if plan.variant.case.keep == "all" else contents.without_histories())
    except (InputError, ConvergenceError, MemoryError) as error:
        return error.with_traceback(None)


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Threads:
    """The kernels, FFTs and BLAS leave the interpreter unlocked, so threads run side by side."""

    def __init__(self, pool: ThreadPoolExecutor, jobs: int, filing: Filing) -> None:
        self.pool, self.width, self.filing, self.stopped = pool, jobs + 1, filing, False
        self.under_way, self._lock = 0.0, threading.Lock()

    def _advance(self, share: float) -> None:
        with self._lock:
            self.under_way += share

    def _one(self, plan: Plan, seed: int) -> Outcome:
        shares = []

        def tick(share: float) -> None:
            if self.stopped:
                raise CancelledError
            shares.append(share)
            self._advance(share)

        try:
            return outcome(plan, seed, tick, self.filing)
        finally:
            self._advance(-sum(shares))

    def submit(self, plan: Plan, seed: int) -> "Future[Outcome]":
        plan.prepare()  # once, and not by each thread
        return self.pool.submit(self._one, plan, seed)

    def collect(self, future: "Future[Outcome]") -> Outcome:
        return _collected(future)

    def check(self) -> None:
        pass


@contextmanager
def executor(
    jobs: int | None, scheduler: str | None, filing: Filing = encode
) -> Iterator[Executor]:
    """Threads give what `filing` makes of a realisation, and a cluster always gives bytes."""
    if scheduler is not None:
        with _connect(scheduler) as client, _without_dask_logs():
            try:
                yield _Cluster(client)
            finally:
                with suppress(Exception):
                    client.close(timeout=5)
        return
    jobs = jobs or available_cores()
    with one_thread(), ThreadPoolExecutor(jobs) as pool:
        threads = _Threads(pool, jobs, filing)
        try:
            yield threads
        finally:
            threads.stopped = True


@contextmanager
def _without_dask_logs() -> Iterator[None]:
    """Dask logs a traceback for every message that a lost scheduler leaves unanswered."""
    names = "distributed", "distributed.client", "tornado", "tornado.application", "asyncio"
    loggers = list(map(logging.getLogger, names))
    levels = [logger.level for logger in loggers]
    for logger in loggers:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'a scheduler needs Dask. Install the extra: pip install ".[cluster]".'
        ) from None
    try:
        return Client(address, set_as_default=False)
    except TypeError:  # how Dask meets a tls:// address without certificates
        raise InputError(
            f"'{address}' needs TLS certificates. Set distributed.comm.tls in Dask's configuration."
        ) from None
    except (OSError, ValueError) as error:
        raise InputError(
            f"no Dask scheduler answers at '{address}' ({error}). Start one with 'dask scheduler', "
            "and give the address that it prints."
        ) from None


class _Cluster:
    """A job carries its case and input files, and brings its file back, so no disk is shared.
    Dask gives the jobs of a lost worker to another."""

    under_way = 0.0

    def __init__(self, client: Any) -> None:
        self.client, self.pool = client, client.get_executor(pure=False)
        self.address, self.link = client.scheduler.address, client.scheduler_comm

    @contextmanager
    def _connected(self) -> Iterator[None]:
        self.check()
        try:
            yield
        except Exception:
            time.sleep(0.5)  # for the client to notice what it has lost
            self.check()
            raise

    def check(self) -> None:
        if self.client.status != "running" or self.link.closed():
            raise ConnectionError(f"the Dask scheduler at {self.address} was lost")

    @property
    def width(self) -> int:
        # From the client's own copy, since a question to a lost scheduler waits for long.
        known = self.client._scheduler_identity
        threads = sum(worker["nthreads"] for worker in known.get("workers", {}).values())
        return 2 * known.get("total_threads", threads) + 4

    def collect(self, future: "Future[Outcome]") -> Outcome:
        if isinstance(found := _collected(future), Exception):
            self.check()
        if isinstance(found, ImportError):
            raise OSError(
                f"a Dask worker cannot import simulator ({found}): install {__version__} on each"
            )
        return found

    def submit(self, plan: Plan, seed: int) -> "Future[Outcome]":
        case = json.loads(plan.stored_case(0))
        files = {part["file"]: Path(part["file"]).read_bytes() for part in _with_files(case)}

        def job(*arguments: Any) -> Outcome:
            """Sent by value. Dask would wait for ever on a function that it cannot import."""
            from simulator.study.executors import remote_outcome

            return remote_outcome(*arguments)

        job.__annotations__ = {}
        with self._connected():
            return self.pool.submit(
                job, __version__, plan.variant.name, plan.stored_case(0), files, seed
            )


def _with_files(case: dict[str, Any]) -> list[dict[str, Any]]:
    return [part for part in (case.get("waves", {}), *case["forces"]) if "file" in part]


_REMOTE: dict[tuple[str, str], Plan] = {}  # a worker's latest plan
_REMOTE_LOCK = threading.Lock()


def remote_outcome(
    version: str, name: str, text: str, files: dict[str, bytes], seed: int
) -> Outcome:
    """One realisation on a worker."""
    if version != __version__:
        return InputError(
            f"a worker has simulator {__version__}, and this machine {version}. Install one."
        )
    with _REMOTE_LOCK:
        if (plan := _REMOTE.get((name, text))) is None:
            one_thread()  # for good: a worker's threads cannot each restore it
            case = json.loads(text)
            with tempfile.TemporaryDirectory() as folder:
                for index, part in enumerate(_with_files(case)):
                    (copy := Path(folder, str(index))).write_bytes(files[part["file"]])
                    part["file"] = str(copy)
                plan = Plan(read_case(case)[0]._replace(name=name))
            plan.case_data.update(json.loads(text))  # with the files' own paths
            _REMOTE.clear()
            _REMOTE[name, text] = plan
    return outcome(plan, seed)
