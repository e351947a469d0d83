"""Sparse matrices times histories, six rows at a time.

The six forces of a station, like the six movements of a joint, depend on the same columns. Each
history that is read therefore serves six sums, which stay in the registers.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from simulator.compiled import ZERO, inline, kernel_in_place
from simulator.compiled.lanes import (
    WIDTH,
    Lanes,
    load_whole,
    narrowed,
    spread,
    store_whole,
    widened,
)

ROWS = 6


class Terms(NamedTuple):
    """A matrix by groups of rows, each with the rising columns in which it is not all zero."""

    start: np.ndarray  # [group + 1]
    column: np.ndarray  # [term]
    values: np.ndarray  # [term, row of its group]


class Sums(NamedTuple):
    """Two matrices of as many rows. The histories that they multiply hold whole lanes, and may
    stop short of the last columns."""

    precise: Terms  # in double precision
    plain: Terms  # in single precision


def terms_of(matrix: sparse.sparray, dtype: type) -> Terms:
    each, width = sparse.csr_array(matrix).tocoo(), max(matrix.shape[1], 1)
    row, column, value = (part[each.data != 0] for part in (each.row, each.col, each.data))
    places, term = np.unique(row.astype(np.int64) // ROWS * width + column, return_inverse=True)
    values: np.ndarray = np.zeros((len(places), ROWS), dtype)
    np.add.at(values, (term, row % ROWS), value)
    start = np.searchsorted(places, width * np.arange(-(-matrix.shape[0] // ROWS) + 1))
    return Terms(start.astype(np.uint32), (places % width).astype(np.uint32), values)


@inline
def _added(sums: tuple, values: np.ndarray, x: Lanes) -> tuple:
    a, b, c, d, e, f = sums
    return (
        *(a + values[0] * x, b + values[1] * x, c + values[2] * x),
        *(d + values[3] * x, e + values[4] * x, f + values[5] * x),
    )


@inline
def _narrowed(sums: tuple) -> tuple:
    a, b, c, d, e, f = sums
    return narrowed(a), narrowed(b), narrowed(c), narrowed(d), narrowed(e), narrowed(f)


@inline
def _widened(sums: tuple) -> tuple:
    a, b, c, d, e, f = sums
    return widened(a), widened(b), widened(c), widened(d), widened(e), widened(f)


@inline
def _group(terms: Terms, group: int, histories: np.ndarray) -> range:
    """Its terms, as far as there are histories for their columns."""
    start, stop = terms.start[group], terms.start[group + 1]
    while stop > start and terms.column[stop - 1] >= len(histories):
        stop = np.uint32(stop - 1)
    return range(start, stop)


@inline
def _summed(sums: tuple, terms: Terms, own: range, histories: np.ndarray, n: int) -> tuple:
    for j in own:
        sums = _added(sums, terms.values[j], load_whole(histories, (terms.column[j], n)))
    return sums


@inline
def _write(out: np.ndarray, group: int, n: int, sums: tuple) -> None:
    for row in range(ROWS):
        store_whole(out, (ROWS * group + row, n), sums[row])


@kernel_in_place
def substitute(order: np.ndarray, sums: Sums, plain: np.ndarray, precise: np.ndarray) -> None:
    """Put the sums in the place of the precise histories, one group after another."""
    nil = spread(ZERO)
    for group in order:
        first, second = _group(sums.plain, group, plain), _group(sums.precise, group, precise)
        for n in range(0, precise.shape[1], WIDTH):
            found = _summed((nil, nil, nil, nil, nil, nil), sums.plain, first, plain, n)
            _write(precise, group, n, _summed(_widened(found), sums.precise, second, precise, n))


@kernel_in_place
def add_up(
    sums: Sums,
    plain: np.ndarray,
    precise: np.ndarray,
    matrix: np.ndarray,
    others: np.ndarray,
    out: np.ndarray,
) -> None:
    """The sums plus a dense `matrix` @ `others`, in single precision."""
    nil = spread(0.0)
    for group in range(len(out) // ROWS):
        first, second = _group(sums.precise, group, precise), _group(sums.plain, group, plain)
        for n in range(0, out.shape[1], WIDTH):
            wide = _summed((nil, nil, nil, nil, nil, nil), sums.precise, first, precise, n)
            found = _summed(_narrowed(wide), sums.plain, second, plain, n)
            for m in range(len(others)):
                found = _added(found, matrix[ROWS * group :, m], load_whole(others, (m, n)))
            _write(out, group, n, found)
