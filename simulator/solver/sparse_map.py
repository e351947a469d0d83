"""Static responses by a sparse solve, for many instants at once."""

from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse import csr_array as Matrix
from scipy.sparse.csgraph import connected_components

from simulator.compiled import single
from simulator.compiled.lanes import WIDTH, aligned, in_lanes
from simulator.compiled.sparse_sums import ROWS, Sums, add_up, substitute, terms_of
from simulator.structure.eigen import factorise

TERMS, CHUNK = ROWS, WIDTH  # rows and instants that are added up together
LARGEST_BLOCK = 150  # unknowns inside one member that are eliminated beforehand
ROUNDING = 1e-14  # of the largest term that went into a row
NONE = np.zeros((0, 0), single)


def _without_rounding(matrix: Matrix, terms: Matrix) -> Matrix:
    """A sum of `terms` of those sizes, less the entries that should have cancelled. In a leaning
    member they are almost half of all: its axial force owes nothing to a load across it."""
    rows = Matrix(matrix, copy=True)
    if rows.nnz:
        least = ROUNDING * terms.max(axis=1).toarray().ravel()
        rows.data[np.abs(rows.data) < least.repeat(np.diff(rows.indptr))] = 0
    return rows


def _block_inverse(K: Matrix, inner: np.ndarray) -> tuple[np.ndarray, Matrix]:
    """Those of the inner unknowns that form small blocks of K, and the inverse over them."""
    block = connected_components(K[inner][:, inner], directed=False)[1]
    groups = np.split(inner[np.argsort(block, kind="stable")], np.cumsum(np.bincount(block))[:-1])
    groups = [group for group in groups if 0 < len(group) <= LARGEST_BLOCK]
    if sum(map(len, groups)) == K.shape[0]:
        groups.pop()  # leave some to solve for
    if not groups:
        return inner[:0], Matrix((0, 0))
    inner = np.concatenate(groups)
    sorted_K, ends = K[inner][:, inner], np.cumsum([0, *map(len, groups)])
    blocks = [np.linalg.inv(sorted_K[a:b, a:b].toarray()) for a, b in pairwise(ends)]
    return inner, Matrix(sparse.block_diag([sparse.coo_array(block) for block in blocks]))


class SparseMap:
    """(direct + responses K^-1 loads) @ f, whose cost grows with the structure and not with its
    square. The displacements are in double precision, since forces are small differences of them."""

    def __init__(
        self, direct: Matrix, responses: Matrix, stiffness: Matrix, loads: Matrix, inner: np.ndarray
    ) -> None:
        """The `inner` unknowns, those between the joints, are eliminated here once and for all."""
        inner, flexibility = _block_inverse(stiffness, inner)
        outer = np.setdiff1d(np.arange(stiffness.shape[0]), inner)
        coupling, through = stiffness[inner][:, outer], responses[:, inner] @ flexibility
        carried = coupling.T @ flexibility
        sizes = abs(responses[:, inner]) @ abs(flexibility)
        direct, responses = (
            _without_rounding(own + through @ more, abs(own) + sizes @ abs(more))
            for own, more in ((direct, loads[inner]), (responses[:, outer], -coupling))
        )
        loads = loads[outer] - carried @ loads[inner]
        K = factorise(stiffness[outer][:, outer] - carried @ coupling)
        self.count, self._responses = loads.shape[1], responses.shape[0]
        # K = L U. Each group of rows is solved for itself, so that it owes only to the others.
        lower, upper = _own_inverse(K.L), _own_inverse(K.U)
        loads = lower @ sparse.csr_array(loads)[np.argsort(K.perm_r)]
        self._forward = Sums(terms_of(-lower @ _beside(K.L), float), terms_of(loads, single))
        backward = terms_of(upper - upper @ _beside(K.U), float)
        self._backward = Sums(backward, terms_of(loads[:, :0], single))
        unknowns = sparse.csc_array(responses)[:, np.argsort(K.perm_c)]
        self._out = Sums(terms_of(unknowns, float), terms_of(direct, single))

    def __call__(
        self, force: np.ndarray, matrix: np.ndarray = NONE, others: np.ndarray = NONE
    ) -> np.ndarray:
        """[response, time] of the first loads [load, time], plus `matrix` @ `others`."""
        count = force.shape[1]
        force, others = (_whole_lanes(each) for each in (force, others))
        groups = np.arange(len(self._forward.precise.start) - 1)
        unknowns = aligned((ROWS * len(groups), force.shape[1]), float)
        responses = aligned((ROWS * -(-self._responses // ROWS), force.shape[1]), single)
        matrix = np.ascontiguousarray(matrix, single)
        if len(others) and len(matrix) < len(responses):
            matrix = np.pad(matrix, ((0, len(responses) - len(matrix)), (0, 0)))
        substitute(groups, self._forward, force, unknowns)
        substitute(groups[::-1].copy(), self._backward, force, unknowns)
        add_up(self._out, force, unknowns, matrix, others, responses)
        return np.ascontiguousarray(responses[: self._responses, :count])


def _whole_lanes(histories: np.ndarray) -> np.ndarray:
    histories = np.ascontiguousarray(histories, single)
    return in_lanes(histories) if histories.shape[1] % WIDTH else histories


def _beside(factor: sparse.sparray) -> Matrix:
    """A triangular factor without the squares of `ROWS` on its diagonal."""
    each = sparse.coo_array(factor)
    kept = each.row // ROWS != each.col // ROWS
    return Matrix((each.data[kept], (each.row[kept], each.col[kept])), factor.shape)


def _own_inverse(factor: sparse.sparray) -> Matrix:
    """The inverse of those squares."""
    size, own = factor.shape[0], sparse.coo_array(Matrix(factor) - _beside(factor))
    squares = np.tile(np.eye(ROWS), (-(-size // ROWS), 1, 1))
    squares[own.row // ROWS, own.row % ROWS, own.col % ROWS] = own.data
    index = np.arange(len(squares) + 1)
    return Matrix(sparse.bsr_array((np.linalg.inv(squares), index[:-1], index)))[:size, :size]
