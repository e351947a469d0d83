"""How kernels are compiled.

Flow and strip loads are single precision, which doubles the width of the vector units and errs
by about 1e-6. The structure's state is double precision.
"""

import hashlib
import re
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from functools import cache
from pathlib import Path
from time import perf_counter
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.core import event
from numba.core.caching import FunctionCache
from numba.extending import intrinsic
from threadpoolctl import ThreadpoolController

from simulator.version import __version__

Function = TypeVar("Function", bound=Callable[..., Any])

single = np.float32
ZERO, HALF, ONE = single(0), single(0.5), single(1)
LN2, LOG2_E = 0.6931471805599453, single(1.4426950408889634)

# Every fast-math licence but those that assume away infinities and NaN.
LICENCES = {"reassoc", "contract", "arcp", "nsz", "afn"}
_OPTIONS: dict[str, Any] = {"fastmath": LICENCES, "error_model": "numpy", "nogil": True}


def _revision() -> str:
    """Numba names a cache file after the function, and looks only at that function's own source
    file. With this in the name, no upgrade meets a stale kernel or a type that is gone."""
    sources = (path.read_bytes() for path in sorted(Path(__file__).parents[1].rglob("*.py")))
    kernels = b"".join(text for text in sources if re.search(rb"@(kernel|in|subr)", text))
    return hashlib.sha256(__version__.encode() + kernels).hexdigest()[:10]


_REVISION = _revision()
_COMPILING = event.TimingListener()
event.register("numba:compile", _COMPILING)


class _ForgivingCache(FunctionCache):
    """A damaged entry is compiled again, and one that cannot be written is done without."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # unpickling damaged bytes can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):
            super().save_overload(sig, data)


def kernel(function: Function, **options: Any) -> Function:
    """Compile on first use, keep the result on disk, and run without the interpreter lock."""
    function.__qualname__ += f"_{_REVISION}"
    compiled = numba.njit(**_OPTIONS | options)(function)
    with suppress(RuntimeError, OSError):  # with no folder to write to, each run compiles
        compiled._cache = _ForgivingCache(function)
    return cast(Function, compiled)


def kernel_in_place(function: Function) -> Function:
    """A kernel that makes no array. Its views are not counted, which would stop loops vectorising."""
    return kernel(function, _nrt=False, no_cfunc_wrapper=True)


def subroutine(function: Function) -> Function:
    """A part of such a kernel. Python cannot call it, which makes it far quicker to compile."""
    unwrapped = {"_nrt": False, "no_cfunc_wrapper": True, "no_cpython_wrapper": True}
    return cast(Function, numba.njit(**_OPTIONS | unwrapped)(function))


def warm_clock() -> float:
    """Seconds on a clock that stands still while kernels compile, which they do only once."""
    return perf_counter() - (_COMPILING.duration if _COMPILING.done else 0)


@cache
def _thread_pools() -> ThreadpoolController:
    import scipy.linalg  # noqa: F401 (it brings a BLAS of its own)

    return ThreadpoolController()


def one_thread() -> AbstractContextManager:
    """Hold BLAS to one thread, so that jobs do not compete and no number depends on the cores."""
    return _thread_pools().limit(limits=1)


def inline(function: Function) -> Function:
    """A formula that is pasted into the kernels that call it, so that their loops vectorise."""
    return cast(Function, numba.njit(inline="always", **_OPTIONS)(function))


@inline
def log(x: float) -> float:
    """ln(x) to 1e-9, for x within the range of single precision. Unlike NumPy's, it vectorises."""
    power = (single(x * 1.4142135623730951).view(np.int32) >> np.int32(23)) - np.int32(127)
    m = x * np.int32((np.int32(127) - np.int32(power)) << np.int32(23)).view(np.float32)
    s = (m - 1) / (m + 1)
    z = s * s
    series = 1 + z * (1 / 3 + z * (1 / 5 + z * (1 / 7 + z / 9)))
    return np.int32(power) * LN2 + 2 * s * series


@intrinsic
def _doubled(_: Any, number: Any, times: Any) -> Any:
    """number 2^times, in single precision or lanes of it, by adding to the exponent's bits."""

    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        kind, bits = values[0].type, ir.IntType(32)
        bits = ir.VectorType(bits, kind.count) if isinstance(kind, ir.VectorType) else bits
        power = builder.shl(builder.fptosi(values[1], bits), bits(23))
        return builder.bitcast(builder.add(builder.bitcast(values[0], bits), power), kind)

    return (number(number, times), emit) if number == times else None


@inline
def exp2(x: np.float32) -> np.float32:
    """2^x to single precision, but no less than exp(-25). Unlike NumPy's, it vectorises."""
    power = max(x, single(-25) * LOG2_E)
    whole = np.rint(power)
    r = power - whole
    tail = single(LN2**3 / 6) + r * (single(0.04191753 * LN2**4) + r * single(0.00836915 * LN2**5))
    return _doubled(ONE + r * (single(LN2) + r * (single(0.49998869 * LN2**2) + r * tail)), whole)


@inline
def exp(x: np.float32) -> np.float32:
    return exp2(x * LOG2_E)
