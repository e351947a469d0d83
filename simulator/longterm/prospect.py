"""What more realisations would add to a fitted surface, before they are run."""

import numpy as np

from simulator.longterm.climate import States
from simulator.longterm.maxima import information
from simulator.longterm.surface import Surface


class Prospect:
    """The errors of the three surfaces at each node, and those of some return values.

    `sums` [value, 3, term] say how the values follow the surfaces' terms. A run is so many `seeds`
    at one node.
    """

    def __init__(
        self, surface: Surface, nodes: States, terms: np.ndarray, sums: np.ndarray, seeds: int
    ) -> None:
        self.count = n = len(terms)
        rows = np.eye(3)[:, :, None] * terms[:, None, None]
        self.covariance = surface.covariance(np.vstack([rows.reshape(3 * n, 3, -1), sums]))
        there = surface.at(nodes, terms)
        units = np.column_stack([there.scale, np.ones((n, 2))])
        one = np.linalg.inv(information(there.bend))
        self.noise = one / seeds * units[:, :, None] * units[:, None]

    def gains(self, weights: np.ndarray) -> np.ndarray:
        """[node]: by how much a run would reduce the weighted sum of the values' variances."""
        own = np.arange(3 * self.count).reshape(-1, 3)
        scatter = self.covariance[own[:, :, None], own[:, None]] + self.noise
        across = self.covariance[own, 3 * self.count :]
        return (across * np.linalg.solve(scatter, across)).sum(axis=1) @ weights

    def run(self, node: int) -> None:
        """Narrow the errors as a run there would, whatever its peaks."""
        own = slice(3 * node, 3 * node + 3)
        across = self.covariance[own]
        self.covariance -= across.T @ np.linalg.solve(across[:, own] + self.noise[node], across)
