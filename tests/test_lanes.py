import numpy as np
import pytest
from numba import njit
from scipy.sparse import csr_array

from simulator.compiled import exp, lanes
from simulator.compiled.lanes import WIDTH, load, store
from simulator.compiled.products import product
from simulator.compiled.squares import transpose
from simulator.compiled.sweeps import backwards, forwards
from simulator.solver.sparse_map import SparseMap


@njit
def formula(a, b, out):
    for n in range(0, a.shape[1], WIDTH):
        x, y = load(a, (1, n)), load(b, (n,))
        z = max(-x, y) / (2 + np.sqrt(x * x)) - min(0.25, np.rint(y))
        z += lanes.where((x > 0.0) & (y <= 0.5) | (y < -1.0), y, np.float32(2))
        z *= exp(3 * x)
        store(out, (0, n), z)
    return lanes.total(load(b, (0,)))


@pytest.mark.parametrize("count", [1, 15, 16, 17, 70])
def test_lanes_compute_as_numpy_does_and_stay_within_their_row(count):
    a, out = np.random.default_rng(count).normal(size=(2, count)).astype("f4"), np.ones((2, count))
    y, x = a
    summed = formula(a, y, out)
    expected = np.maximum(-x, y) / (2 + abs(x)) - np.minimum(0.25, np.rint(y))
    expected += np.where((x > 0) & (y <= 0.5) | (y < -1), y, 2)
    np.testing.assert_allclose(out[0], expected * np.exp(3 * x), rtol=2e-5)
    assert (out[1] == 1).all()
    assert summed == pytest.approx(y[:WIDTH].sum(), abs=1e-5)


@njit
def swept(own, share, out):
    ahead = behind = lanes.spread(np.float32(0))
    for n in range(0, len(own), WIDTH):
        back = len(own) - WIDTH - n
        ahead = forwards(load(own, (n,)), load(share, (n,)), ahead)
        behind = backwards(load(own, (back,)), load(share, (back,)), behind)
        store(out, (0, n), ahead)
        store(out, (1, back), behind)


def test_the_sweeps_solve_bidiagonal_systems():
    own, share = np.random.default_rng(1).uniform(0.6, 1, (2, 3 * WIDTH)).astype("f4")
    swept(own, share, found := np.empty((2, len(own))))
    for side, row in zip((-1, 1), found, strict=True):
        matrix = np.eye(len(own)) - share[:, None] * np.eye(len(own), k=side)
        np.testing.assert_allclose(row, np.linalg.solve(matrix, own), rtol=1e-5)


@njit
def windows(values, out):
    first, second = load(values, (0,)), load(values, (WIDTH,))
    store(out, (0, 0), lanes.slid(first, second, 1))
    store(out, (1, 0), lanes.slid(first, second, 14))
    store(out, (2, 0), lanes.twice(second))


def test_lanes_are_slid_and_repeated():
    windows(values := np.arange(2.0 * WIDTH), found := np.empty((3, WIDTH)))
    np.testing.assert_array_equal(found, [values[1:17], values[14:30], values[16:24].repeat(2)])


@njit
def transposed(source, target):
    for p in range(0, len(source), WIDTH):
        for n in range(0, source.shape[2], WIDTH):
            transpose(source, (p, 1, n), target, (n, 0, p))


@pytest.mark.parametrize(("rows", "count"), [(1, 1), (16, 16), (17, 40), (35, 15)])
def test_squares_are_transposed_within_both_arrays(rows, count):
    source = np.arange(2 * rows * count, dtype="f4").reshape(rows, 2, count) + 1
    memory = np.full((count + 1, 2, rows + 1), -1, "f4")
    transposed(source, memory[:-1])
    np.testing.assert_array_equal(memory[:-1, 0, :-1], source[:, 1].T)
    assert (memory[:-1, 0, -1] == (0 if rows % WIDTH else -1)).all()
    assert (memory[-1] == -1).all() and (memory[:, 1] == -1).all()


@pytest.mark.parametrize("count", [0, 1, 47, 48, 49, 100])
@pytest.mark.parametrize("rows", [0, 1, 7])
def test_a_product_over_a_span_is_numpys(rows, count):
    random = np.random.default_rng(count)
    matrix, histories = random.normal(size=(rows, 6)), random.normal(size=(5, count + 3))
    found = product(matrix, histories, slice(3, None))
    np.testing.assert_allclose(found, matrix[:, :5] @ histories[:, 3:], atol=1e-5)


@pytest.mark.parametrize(("size", "count"), [(2, 1), (13, 16), (40, 37)])
def test_a_sparse_map_is_a_dense_solve(size, count):
    random = np.random.default_rng(size)
    direct, responses, root, loads = (
        random.normal(size=shape) * (random.random(shape) < 0.3)
        for shape in ((11, 9), (11, size), (size, size), (size, 9))
    )
    K, force = root @ root.T + np.eye(size), random.normal(size=(7, count))
    matrix, others = random.normal(size=(11, 2)), random.normal(size=(2, count))
    mapped = SparseMap(*map(csr_array, (direct, responses, K, loads)), np.arange(size // 2))
    expected = (direct + responses @ np.linalg.solve(K, loads))[:, :7] @ force + matrix @ others
    np.testing.assert_allclose(mapped(force, matrix, others), expected, atol=2e-5)
