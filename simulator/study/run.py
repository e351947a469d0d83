"""Running a study into a folder."""

from collections.abc import Callable
from pathlib import Path

from simulator.errors import IncompleteError, InputError, option
from simulator.inputs.yaml.documents import Source
from simulator.notebook.progress import CellOutput, in_notebook
from simulator.planning.variants.expansion import Changes
from simulator.results.corrections import REVISION
from simulator.results.folder import Folder
from simulator.results.hdf5 import image_of
from simulator.results.members import pressure_findings
from simulator.results.quantities import HEADLINE
from simulator.results.store import Results
from simulator.study.batch import Batch, Progress
from simulator.study.executors import executor
from simulator.study.post import summarise
from simulator.study.rebuild import restore
from simulator.study.resume import Holdings
from simulator.study.soil_margin import soil_findings
from simulator.study.study import Study


def run(
    case: Source | Study,
    out: str | Path | None = None,
    changes: Changes = (),
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    force: bool = False,
    report: bool = True,
    progress: Progress | None = None,
    starting: Callable[[list[str], int], None] | None = None,
) -> Results:
    """Run the realisations of a case that `out` lacks, then write its tables and report.

    `case` is a path, a bundled name or a mapping, and `changes` maps dotted keys to values.
    `jobs` realisations run at once, by default one for each core, or else all that the workers of
    a Dask `scheduler` can take. `starting` gets the study's warnings and the count to run, once
    nothing is left to refuse; the warnings are also in the results. A notebook shows both.
    """
    if isinstance(case, Study) and changes:
        raise InputError("a Study is already made. Give it the changes: Study(case, changes).")
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs must be 1 or more, not {jobs}.")
    cell = CellOutput() if in_notebook() and not (progress or starting) else None
    if cell:
        progress, starting = cell, cell.starting
    study = case if isinstance(case, Study) else Study(case, changes)
    folder = Folder(Path("results", study.stem) if out is None else out)
    folder.check_writable(force)
    study.calibrate({} if force else folder.settings().get("gains", {}))
    with executor(jobs, scheduler, image_of) as pool, folder.locked():
        held, batch = Holdings(folder, force), Batch(folder, pool, progress)
        if study.method == "all-states":
            from simulator.study.all_states import AllStates  # slow to import

            search = AllStates(study, held, batch)
            warnings = _begin(study, folder, force, [], list(held.damaged))
            if starting:
                starting(warnings, study.realisations)
            search.run()
        else:
            missing, damaged, confirmed = held.lacking(study.cases)
            batch.total = sum(map(len, missing.values()))
            warnings = _begin(study, folder, force, confirmed, damaged)
            warnings += folder.short_of(
                sum(len(s) * study.sizes[name].disk for name, s in missing.items())
            )
            if starting:
                starting(warnings, batch.total)
            batch.run(study, missing)
            if batch.failures and not folder.realisations():
                first = next(iter(batch.failures.values()))
                raise (
                    first
                    if isinstance(first, InputError)
                    else IncompleteError(batch.failures, batch.total)
                )
        results = Results(folder.path)
        if any(each.keep == "governing" for each in study.cases.values()):
            for variant, realisation, _ in map(results.governing, HEADLINE):
                if not variant.corrected:
                    restore(realisation)
        if findings := soil_findings(study, results) + pressure_findings(results):
            results.settings["findings"] = findings
            folder.save_settings(results.settings)
        summarise(results, report)
    if cell:
        cell.finished(results.findings)
    if batch.failures:
        raise IncompleteError(batch.failures, batch.total)
    return results


def _begin(
    study: Study, folder: Folder, force: bool, confirmed: list[str], damaged: list[Path]
) -> list[str]:
    """Make the folder ready, and give the warnings."""
    if force:
        folder.clear()
    earlier, settings = folder.settings().get("variants", {}), study.settings()
    folder.remove_tables()
    for name, variant in settings["variants"].items():
        variant["revision"] = (
            REVISION if name in confirmed else earlier.get(name, {}).get("revision", 0)
        )
    warnings = list(study.lasting_warnings)
    stale = [name for name in earlier if name not in study.cases]
    if stale and study.method != "all-states" and "fatigue" not in settings:  # which pass them by
        warnings.append(
            f"{folder.path} also holds {len(stale)} variant(s) that this case does not have, "
            f"such as '{stale[0]}'. They count in the tables and may govern; {option('--force')} removes them."
        )
    folder.save_settings(
        settings | {"warnings": warnings, "variants": earlier | settings["variants"]}
    )
    for path in damaged:
        warnings.append(f"{path} was damaged, and is made again.")
        path.unlink()
    return warnings
