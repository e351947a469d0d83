"""A matrix times histories, in single precision. BLAS spends longer packing so few rows than
multiplying them."""

import numpy as np

from simulator.compiled import ZERO, inline, kernel_in_place, single
from simulator.compiled.lanes import WIDTH, aligned, load_whole, spread, store

SPAN = 3 * WIDTH  # steps that are multiplied together


def product(matrix: np.ndarray, histories: np.ndarray, span: slice = slice(None)) -> np.ndarray:
    """[row, time]: the first columns of a matrix times a span of histories [column, time]."""
    first, stop, _ = span.indices(histories.shape[1])
    assert len(histories) <= matrix.shape[1]
    found = aligned((len(matrix), max(stop - first, 0)), single)
    if found.shape[1] < SPAN:
        histories, part = np.zeros((len(histories), SPAN), single), histories[:, span]
        histories[:, : found.shape[1]], first = part, 0
    matrix = np.ascontiguousarray(matrix, single)
    _multiply(matrix, np.ascontiguousarray(histories, single), first, found)
    return found


@inline
def _added(sums: tuple, weight: np.float32, x: tuple) -> tuple:
    return sums[0] + weight * x[0], sums[1] + weight * x[1], sums[2] + weight * x[2]


@kernel_in_place
def _multiply(matrix: np.ndarray, x: np.ndarray, first: int, out: np.ndarray) -> None:
    """Three rows at a time. The last row stands in for those that are missing, and the last span
    overlaps the one before it."""
    last, nil = len(out) - 1, spread(ZERO)
    for start in range(0, out.shape[1], SPAN):
        n = max(min(start, out.shape[1] - SPAN), 0)
        for i in range(0, len(out), 3):
            j, k, at = min(i + 1, last), min(i + 2, last), first + n
            a = b = c = nil, nil, nil
            for m in range(len(x)):
                values = (
                    load_whole(x, (m, at)),
                    load_whole(x, (m, at + WIDTH)),
                    load_whole(x, (m, at + 2 * WIDTH)),
                )
                a = _added(a, matrix[i, m], values)
                b = _added(b, matrix[j, m], values)
                c = _added(c, matrix[k, m], values)
            for part in range(3):
                store(out, (i, n + part * WIDTH), a[part])
                store(out, (j, n + part * WIDTH), b[part])
                store(out, (k, n + part * WIDTH), c[part])
