"""The file of one realisation."""

import json
import os
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache, reduce
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import h5py
import numpy as np
from h5py import h5a, h5d, h5ds, h5g, h5p, h5s, h5t

from simulator.errors import InputError, optional, suggest
from simulator.results.image import Image
from simulator.results.quantities import HEADLINE, QUANTITIES, RESPONSES, TOTAL_MOMENT
from simulator.statistics.spectra import power_spectrum
from simulator.summary import Summarised, Summary
from simulator.version import __version__

if TYPE_CHECKING:
    import xarray
    from matplotlib.figure import Figure

FORMAT_VERSION = 1
SOFTWARE = "simulator"

_TEXT = h5py.string_dtype()
_RESERVED = h5p.create(h5p.DATASET_CREATE)  # a dataset's room is taken at once, and left empty
_RESERVED.set_alloc_time(h5d.ALLOC_TIME_EARLY)
_RESERVED.set_obj_track_times(False)  # so that the same numbers give the same bytes

Peaks = dict[str, dict[str, list[float]]]  # response, quantity: [peak, its time]


class DamagedError(InputError):
    """A realisation's file is not as it was written."""


class Dataset(NamedTuple):
    values: Any
    units: str
    dimensions: tuple[str, ...] = ()  # the path of a coordinate for each axis


@dataclass
class Contents:
    """What goes into a file. A coordinate is a dataset that is its own dimension."""

    attributes: dict[str, Any]
    datasets: dict[str, Dataset] = field(default_factory=dict)
    groups: dict[str, dict[str, Any]] = field(default_factory=dict)  # their attributes

    def without_histories(self) -> "Contents":
        kept = {path: data for path, data in self.datasets.items() if "time" not in data.dimensions}
        return Contents(self.attributes, kept, self.groups)


def encode(contents: Contents) -> bytes:
    """The bytes of its HDF5 file."""
    image = image_of(contents)
    size = image.seek(0, os.SEEK_END)
    image.seek(0)
    return image.read(size)


def image_of(contents: Contents) -> Image:
    """An HDF5 file, built in memory so that a full disk cannot damage HDF5's state.

    Datasets are contiguous and uncompressed; docs/performance.md gives the reason.
    """
    image, laid = Image(), []
    with h5py.File(image, "w") as file:
        stamp = {"software": SOFTWARE, "format_version": FORMAT_VERSION}
        _annotate(file.id, stamp | {"software_version": __version__} | contents.attributes)
        groups = {path.rpartition("/")[0] for path in contents.datasets} - {""}
        for path in sorted(groups | contents.groups.keys()):
            _annotate(h5g.create(file.id, path.encode()), contents.groups.get(path, {}))
        made = {}
        for path, (values, units, dimensions) in contents.datasets.items():
            array, kind, space = _typed(values)
            made[path] = dataset = h5d.create(file.id, path.encode(), kind, space, _RESERVED)
            if array.dtype.hasobject:
                dataset.write(h5s.ALL, h5s.ALL, array)
            elif array.size:
                laid.append((dataset.get_offset(), array))
            summed = {} if array.dtype.hasobject else {"crc32": zlib.crc32(array.data)}
            _annotate(dataset, {"units": units} | summed)
            if dimensions == (path,):
                h5ds.set_scale(dataset, path.rpartition("/")[2].encode())
                continue
            for axis, name in enumerate(dimensions):
                h5ds.attach_scale(dataset, made[name], axis)
    for place, array in laid:
        image.lay(place, array)
    return image


def _typed(values: Any) -> tuple[np.ndarray, Any, Any]:
    """An array with its HDF5 type and extent. h5py's own wrappers cost more than a short run."""
    array = np.asarray(values, order="C")
    if array.dtype.kind in "UO":
        array = array.astype(_TEXT)
    return array, *_layout(array.dtype, array.shape)


@lru_cache(maxsize=64)
def _layout(dtype: np.dtype, shape: tuple[int, ...]) -> tuple[Any, Any]:
    return h5t.py_create(dtype, logical=True), h5s.create_simple(shape)


def _annotate(node: Any, attributes: dict[str, Any]) -> None:
    for name, value in attributes.items():
        array, kind, space = _typed(value)
        h5a.create(node, name.encode(), kind, space).write(array)


def _values(dataset: h5py.Dataset) -> np.ndarray:
    if h5py.check_string_dtype(dataset.dtype):
        return np.asarray(dataset.asstr()[()])
    values = np.asarray(dataset[()])
    if "crc32" in dataset.attrs and dataset.attrs["crc32"] != zlib.crc32(values.data):
        raise ValueError(f"{dataset.name} fails its checksum")
    return values


class Realisation(Summarised):
    """One stored variant and seed. Index it by a path for an array: `r["dynamic/moment_y"]`."""

    __slots__ = (
        "_peaks",
        "capped",
        "has_histories",
        "lowered",
        "path",
        "revision",
        "seed",
        "variant",
    )

    def __init__(self, path: str | Path) -> None:
        self.path = Path(path)
        with self._open() as file:
            self.variant, self.seed = str(file.attrs["variant"]), int(file.attrs["seed"])
            self.has_histories = "time" in file
            self._peaks, self.revision = file.attrs["peaks"], int(file.attrs.get("revision", 0))
            self.capped, self.lowered = None, 0.0  # how much of the replaced wave's height is lost
            if "embedded" in file:
                event = file["embedded"].attrs
                self.capped = bool(event["capped"])
                if event["method"] != "smooth" and "replaced_height" in event:
                    self.lowered = float(1 - event["height"] / event["replaced_height"])

    def _summary(self) -> Summary:
        peaks = {name: found for name, found in self.peaks.items() if name in RESPONSES}
        rows, small = [["peak", *peaks]], peaks["static"]["shear"][0] < 1e4
        for quantity in HEADLINE:
            kind = QUANTITIES[quantity]
            scale, units = (1.0, kind.units) if small else kind.scale
            sizes = (f"{found[quantity][0] / scale:.4g}" for found in peaks.values())
            rows.append([f"{kind.label} ({units})", *sizes])
        held = "See .keys() for its datasets" if self.has_histories else "It holds no histories"
        return Summary(
            f"Seed {self.seed} of '{self.variant}'", rows, notes=[f"{held}: {self.path}"]
        )

    def keys(self) -> list[str]:
        """The paths that it can be indexed by: its datasets, and then their resultants."""
        with self._open() as file:
            paths: list[str] = []
            file.visititems(lambda p, node: paths.append(p) if hasattr(node, "dtype") else None)
        resultants = (
            f"{group}/{name}"
            for group in RESPONSES
            for name, kind in QUANTITIES.items()
            if len(kind.parts) > 1 and f"{group}/{kind.parts[0]}" in paths
        )
        return [*paths, *resultants]

    def __iter__(self) -> Iterator[str]:
        return iter(self.keys())

    _ipython_key_completions_ = keys

    def units(self, path: str) -> str:
        self[path]  # which explains a wrong path
        with self._open() as file:
            own = file[path].attrs["units"] if path in file else None
        return own or QUANTITIES[path.rpartition("/")[2]].units

    def plot(self, *paths: str) -> "Figure":
        """Histories over the whole record; by default the surface, the shear and the moment."""
        from simulator.notebook.plots import history_plot

        loads = (f"{self.case['analysis']}/{name}" for name in HEADLINE[:2])
        return history_plot(self, paths or ("elevation", *loads))

    @contextmanager
    def _open(self) -> Iterator[h5py.File]:
        try:
            with h5py.File(self.path, "r") as file:
                self._check_version(file)
                yield file
        except InputError:
            raise
        except (OSError, KeyError, RuntimeError, ValueError) as error:
            raise self._unreadable(error) from None

    def _check_version(self, file: h5py.File) -> None:
        if "format_version" not in list(file.attrs):
            raise InputError(
                f"{self.path} is not a result of simulator. Move it out of the folder."
            )
        if (version := file.attrs["format_version"]) > FORMAT_VERSION:
            raise InputError(
                f"{self.path} has result format {version}, and simulator {__version__} reads "
                f"up to {FORMAT_VERSION}. Install a newer simulator."
            )

    def _unreadable(self, error: Exception) -> InputError:
        if isinstance(error, BlockingIOError) or re.search("to lock file|already open", str(error)):
            return InputError(f"{self.path} is in use by another program. Close it there first.")
        if isinstance(error, OSError) and error.errno:
            return InputError(f"{self.path} cannot be read ({os.strerror(error.errno)}).")
        return DamagedError(
            f"{self.path} is damaged ({error}). Run the case again, which makes it anew."
        )

    def verify(self) -> None:
        """Read all of it. `DamagedError` says if any part is not as it was written."""

        def read(_: str, node: h5py.HLObject) -> None:
            dict(node.attrs)
            if isinstance(node, h5py.Dataset):
                _values(node)

        with self._open() as file:
            json.loads(file.attrs["case"]), json.loads(self._peaks)
            file.visititems(read)

    def __contains__(self, path: str) -> bool:
        with self._open() as file:
            return path in file

    def __getitem__(self, path: str) -> np.ndarray:
        """A dataset; or a resultant, as in 'static/shear'."""
        group, _, name = path.rpartition("/")
        with self._open() as file:
            if isinstance(dataset := file.get(path), h5py.Dataset):
                return _values(dataset)
            if name in QUANTITIES and f"{group}/{QUANTITIES[name].parts[0]}" in file:
                added = [group, "permanent"] if name == TOTAL_MOMENT else [group]
                return QUANTITIES[name].size(
                    lambda part: reduce(np.add, (_values(file[f"{g}/{part}"]) for g in added))
                )
            paths: list[str] = []
            file.visit(paths.append)
        if not self.has_histories:
            raise InputError(
                f"{self.path} holds only statistics. 'simulator rebuild' adds its histories."
            )
        raise InputError(f"{self.path} does not hold '{path}'. {suggest(path, paths)}")

    def group(self, name: str, only: Iterable[str] | None = None) -> dict[str, np.ndarray]:
        """The datasets of a group by their names: all, or `only` some, as far as it has them."""
        with self._open() as file:
            found = file.get(name, {})
            return {key: _values(found[key]) for key in only or found if key in found}

    def get(self, path: str) -> np.ndarray | None:
        return self[path] if path in self else None  # noqa: SIM401 (this is that method)

    def spectrum(self, path: str, segment: float = 600.0) -> tuple[np.ndarray, np.ndarray]:
        """omega (rad/s) and the density of a history, averaged over segments (s)."""
        return power_spectrum(self[path], float(np.diff(self.time[:2])[0]), segment)

    def to_xarray(self) -> "xarray.DataTree":
        """The whole file as a DataTree. It needs xarray and h5netcdf."""
        open_datatree, _ = optional("xarray").open_datatree, optional("h5netcdf")
        with open_datatree(self.path, engine="h5netcdf") as tree:
            return tree.load()

    def attributes(self, group: str = "/") -> dict[str, Any]:
        """Of the root or a group; empty if there is no such group."""
        with self._open() as file:
            found = dict(file[group].attrs) if group in file else {}
        return {k: v.item() if isinstance(v, np.generic) else v for k, v in found.items()}

    @property
    def time(self) -> np.ndarray:
        return self["time"]

    @property
    def elevation(self) -> np.ndarray:
        return self["elevation"]

    @property
    def case(self) -> dict[str, Any]:
        """The resolved input, which `run` takes as it is."""
        return json.loads(self.attributes()["case"])

    @property
    def peaks(self) -> Peaks:
        """By response (static, dynamic, and those after event_ or varying_) and quantity."""
        return json.loads(self._peaks)

    @property
    def event(self) -> dict[str, Any]:
        """The embedded wave's time, height, period and so on; empty without one."""
        return self.attributes("embedded")
