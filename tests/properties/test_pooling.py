"""Pooling made-up sources of a made-up fluid, whose true curve is known."""

import numpy as np
import pandas as pd
import pytest

from wickbench.correlations import METHODS, Constants
from wickbench.db.sources import REFERENCE_KIN_ID, Source
from wickbench.fluids.fluid import Fluid
from wickbench.properties.curves.evaluation import Evaluation
from wickbench.validation.series import by_fluid

CONSTANTS = Constants(
    molar_mass=0.1,
    critical_temperature=540,
    critical_pressure=27e5,
    acentric_factor=0.35,
    boiling_temperature=371,
    melting_temperature=200,
)
FLUID = Fluid(1, "made up", "nonpolar", CONSTANTS, frozenset())
ROOM = np.linspace(280, 340, 7)
PROPERTY = "surface_tension"


def estimate(kelvin):
    return METHODS[PROPERTY]["zuo_stenby"](kelvin, CONSTANTS)


def pooled(*sources, kelvin=ROOM):
    """Each source is its kind of evidence and its factor on the estimate."""
    tables = []
    known = {}
    for number, (evidence, factor) in enumerate(sources, 1):
        known[number] = Source(f"source {number}", REFERENCE_KIN_ID if evidence == "reference" else number)
        own = {"temperature_K": kelvin, "value": factor * estimate(kelvin), "source_id": number}
        tables.append(pd.DataFrame(own | {"evidence": evidence, "fluid_id": 1, "property": PROPERTY}))
    points = pd.concat(tables, ignore_index=True).reset_index(names="id")
    return Evaluation(FLUID, by_fluid(points)[1], {}, known).curves([PROPERTY]).curves[PROPERTY]


def factor(curve, kelvin=310.0):
    return (curve.value(np.array([kelvin])) / estimate(np.array([kelvin]))).item()


def width(curve, kelvin=310.0):
    return curve.width(np.array([kelvin])).item()


def test_two_like_papers_give_their_geometric_mean():
    assert factor(pooled(("measured", 1.10), ("measured", 1.12))) == pytest.approx(
        (1.10 * 1.12) ** 0.5, rel=1e-3
    )


def test_a_wrong_paper_loses_its_vote():
    assert factor(pooled(*[("measured", 1.1)] * 3, ("measured", 1.5))) == pytest.approx(1.1, rel=0.005)


def test_a_reference_equation_can_be_outvoted():
    assert factor(pooled(("reference", 0.8), *[("measured", 1.1)] * 3)) == pytest.approx(1.1, rel=0.005)


def test_papers_that_agree_narrow_the_interval_and_compilations_do_not():
    assert width(pooled(*[("measured", 1.1)] * 4)) < 0.6 * width(pooled(("measured", 1.1)))
    assert width(pooled(*[("handbook", 1.1)] * 4)) > 0.95 * width(pooled(("handbook", 1.1)))


def test_the_interval_holds_both_of_two_sources_that_disagree():
    curve = pooled(("handbook", 0.9), ("handbook", 1.3))
    assert np.abs(np.log(np.array([0.9, 1.3]) / factor(curve))).max() < width(curve)


def test_a_thousand_points_of_one_paper_count_as_one_paper():
    dense = pooled(("measured", 1.1), kelvin=np.linspace(280, 340, 1000))
    assert width(dense) == pytest.approx(width(pooled(("measured", 1.1))), rel=0.05)


def test_beyond_its_data_the_curve_falls_back_on_the_estimate():
    curve = pooled(("measured", 1.2))
    assert 1 < factor(curve, 520.0) < factor(curve, 430.0) < factor(curve, 340.0)
    assert width(curve, 520.0) > width(curve, 400.0) > width(curve, 310.0)
