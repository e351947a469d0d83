"""Whether a history beats the largest value so far, which few of its blocks do."""

import numpy as np

from simulator.compiled import inline
from simulator.compiled.lanes import WIDTH, highest, load_whole, spread


@inline
def beating(values: np.ndarray, count: int, record: np.float32) -> int:
    """The place of the largest of the first values, or -1 unless it is above the record. The array
    holds whole lanes."""
    most, at = spread(record), -1
    for n in range(0, count, WIDTH):
        most = max(most, load_whole(values, (n,)))
    if highest(most) > record:
        for n in range(count):
            if values[n] > record:
                record, at = values[n], n
    return at
