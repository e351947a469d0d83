"""What more realisations would add to a fitted surface, before they are run."""

import numpy as np

from simulator.longterm.climate import States
from simulator.longterm.maxima import information
from simulator.longterm.surface import Surface


class Prospect:
    """The errors of the three surfaces at each node, and those of some return values.

    `sums` [value, 3, term] say how the values follow the surfaces' terms, and `by_warp`
    [value, knot] how they follow the warp's ln slopes. A run is so many `seeds` at one node.
    """

    def __init__(
        self,
        surface: Surface,
        nodes: States,
        terms: np.ndarray,
        sums: np.ndarray,
        seeds: int,
        by_warp: np.ndarray,
    ) -> None:
        self._terms, self._priors, n = terms, np.array(surface.priors), len(terms)
        # The covariance is the prior's less E^T E. Each run adds three rows to E.
        self._explained = np.stack([surface.explained(terms, part) for part in range(3)], axis=-1)
        of_sums = sum(surface.explained(sums[:, part], part) for part in range(3))
        of_sums = of_sums + surface.explained_by_warp(by_warp)
        there = surface.at(nodes, terms)
        units = np.column_stack([there.scale, np.ones((n, 2))])
        noise = np.linalg.inv(information(there.bend)) / seeds * units[:, :, None] * units[:, None]
        by_node = self._explained.transpose(1, 2, 0)
        prior = (terms**2 @ self._priors.T)[:, :, None] * np.eye(3)
        self._scatter = prior - by_node @ by_node.transpose(0, 2, 1) + noise  # [node, 3, 3]
        prior = (sums * self._priors @ terms.T).transpose(2, 1, 0)
        self._across = prior - by_node @ of_sums  # [node, 3, value]

    def gains(self, weights: np.ndarray) -> np.ndarray:
        """[node]: by how much a run would reduce the weighted sum of the values' variances."""
        return (self._across * np.linalg.solve(self._scatter, self._across)).sum(axis=1) @ weights

    def run(self, node: int) -> None:
        """Narrow the errors as a run there would, whatever its peaks."""
        prior = (self._terms[node] * self._priors @ self._terms.T)[:, :, None] * np.eye(3)[:, None]
        covariance = prior - np.tensordot(self._explained[:, node], self._explained, (0, 0))
        whitening = np.linalg.inv(np.linalg.cholesky(self._scatter[node]))
        more = np.tensordot(whitening, covariance, 1)
        by_node = more.transpose(1, 2, 0)
        self._across -= by_node @ (whitening @ self._across[node])
        self._scatter -= by_node @ by_node.transpose(0, 2, 1)
        self._explained = np.concatenate([self._explained, more])
