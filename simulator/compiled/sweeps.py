"""The recurrences of a tridiagonal solve, for all lanes at once.

One value after another, each would wait for the last. By doubling the reach (Kogge and Stone 1973)
the lanes take four steps, of which none waits for the lanes before them.
"""

from typing import Any

from numba.extending import intrinsic

from simulator.compiled.vectors import (
    WIDTH,
    shuffle,
)


def _sweep(direction: int) -> Any:
    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        (own, share, before), reach, flags = values, 1, ["contract"]
        while reach < WIDTH:
            places = [i - direction * reach for i in range(WIDTH)]
            places = [place if 0 <= place < WIDTH else WIDTH for place in places]
            carried = builder.fmul(share, shuffle(builder, own, own.type(0.0), places), flags=flags)
            own = builder.fadd(own, carried, flags=flags)
            share = builder.fmul(share, shuffle(builder, share, share.type(1.0), places))
            reach *= 2
        last = shuffle(builder, before, before, [WIDTH - 1 if direction > 0 else 0] * WIDTH)
        return builder.fadd(own, builder.fmul(share, last, flags=flags), flags=flags)

    return emit


@intrinsic
def forwards(_: Any, own: Any, share: Any, before: Any) -> Any:
    """y[i] = own[i] + share[i] y[i - 1], going on from the lanes `before`."""
    return own(own, share, before), _sweep(1)


@intrinsic
def backwards(_: Any, own: Any, share: Any, after: Any) -> Any:
    """y[i] = own[i] + share[i] y[i + 1], going on from the lanes `after`."""
    return own(own, share, after), _sweep(-1)
