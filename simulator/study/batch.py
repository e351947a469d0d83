"""Feeding an executor, and storing what it gives back."""

from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait

from simulator.results.files import write_whole
from simulator.results.folder import Folder
from simulator.study.executors import Executor, Outcome
from simulator.study.study import Study

Progress = Callable[[float, int], None]  # realisations done, with parts of those under way; total


class Batch:
    """Keeps a few realisations submitted at a time, and stores each as it comes."""

    def __init__(self, folder: Folder, pool: Executor, progress: Progress | None) -> None:
        self.folder, self.pool, self.progress = folder, pool, progress
        self.failures: dict[tuple[str, int], Exception] = {}
        self.done = self.total = 0
        self._running: dict[Future[Outcome], tuple[str, int]] = {}

    def run(self, study: Study, missing: dict[str, list[int]]) -> None:
        for name in (name for name, seeds in missing.items() if seeds):
            plan = study.plan(name)
            for seed in missing[name]:
                self._running[self.pool.submit(plan, seed)] = name, seed
                self._collect(self.pool.width - 1)
        self._collect(0)

    def _store(self, key: tuple[str, int], found: Outcome) -> None:
        if isinstance(found, Exception):
            self.failures[key] = found
        else:
            write_whole(self.folder.realisation_path(*key), found)
        self.done += 1

    def _collect(self, most: int) -> None:
        while len(self._running) > most:
            for future in wait(self._running, 0.2, FIRST_COMPLETED).done:
                self._store(self._running.pop(future), self.pool.collect(future))
                del future  # it holds the whole file
            self.pool.check()
            if self.progress:
                self.progress(min(self.done + self.pool.under_way, self.total), self.total)
