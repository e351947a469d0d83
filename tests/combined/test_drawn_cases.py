"""A quick sample of the drawn cases. `python -m tests.combined` checks thousands."""

import random
import typing
from functools import cache
from itertools import combinations

import pytest
from pydantic import BaseModel

from simulator.inputs.keys.case import Case
from simulator.planning.variants.expansion import read_case
from tests.combined.cases import case_of
from tests.combined.checks import examine
from tests.combined.observed import on_disk
from tests.combined.options import ACTIVE, all_pairs, draw, draws

SAMPLE = range(1900, 1920)  # the first draws are those of the rarest and slowest pairs
# Keys that no drawn case sets, and why.
EXCUSED = {
    "Case.keep": "the storage check sets it",
    **dict.fromkeys(
        ["Amplification.source", "Amplification.variant"], "they give the DAFs, which are drawn"
    ),
    "Solver.modes": "the refinement check sets it",
    "Time.step": "the refinement check sets it",
    "Time.lead_in": "every check sets it, to the one that the product chose",
    "Case.probability": "it enters no realisation",
    "Case.load_factor": "it enters no realisation, except as members.load_factor",
    **dict.fromkeys(
        [
            "Case.extremes",
            *(
                f"Extremes.{k}"
                for k in ("distribution", "method", "quantile", "duration", "precision")
            ),
        ],
        "the fit enters no realisation",
    ),
    **dict.fromkeys(["Spectral.sha256", "Record.sha256", "Force.sha256"], "a run fills it in"),
    "Current.file": "it is drawn, and has become the profile's rows before the keys are read",
    "Spectral.time": "it picks the row of a file that is then a table like any other",
    **dict.fromkeys(
        [f"Material.{key}" for key in ("young_modulus", "shear_modulus", "yield_strength")],
        "a section's is merged with the model's, which is drawn, as its density is",
    ),
}


@cache
def drawn():
    return list(draws(2000))


def declared(kind):
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        for name, field in kind.model_fields.items():
            yield f"{kind.__name__}.{name}"
            yield from declared(field.annotation)
    for argument in typing.get_args(kind):
        yield from declared(argument)


def given(value):
    if isinstance(value, BaseModel):
        for name in value.model_fields_set:
            yield f"{type(value).__name__}.{name}"
            yield from given(getattr(value, name))
    elif isinstance(value, dict | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from given(item)


def test_every_input_key_is_drawn_or_excused():
    keys = set()
    for number, picks in enumerate(drawn()[:200]):
        with on_disk(case_of(picks, number)) as (case, _):
            keys |= set(given(read_case(case)[0].case))
    assert set(declared(Case)) - keys == set(EXCUSED)


@pytest.mark.slow
def test_every_pair_of_options_that_can_meet_does():
    met = {pair for picks in drawn() for pair in combinations(picks.items(), 2)}
    apart = [pair for pair in all_pairs() if pair not in met]
    # Most of them have an option that the other leaves unused. Few may be refused.
    assert len([(a, b) for a, b in apart if not {a[0], b[0]} & set(ACTIVE)]) < 0.01 * len(met)
    assert not [pair for pair in apart if draw(random.Random(1), pair)]


@pytest.mark.slow(
    1900, 1902, 1904, 1905, 1906, 1908, 1909, 1910, 1912, 1914, 1915, 1916, 1917, 1919
)
@pytest.mark.parametrize("number", SAMPLE)
def test_a_drawn_case_keeps_its_results(number):
    made, violations = examine(drawn()[number], number)
    assert "symmetry" in made and not violations
