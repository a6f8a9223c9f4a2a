"""Every limit is continuous, and moves the right way, over seeded sizes, fluids, routes and gravities."""

import tomllib

import numpy as np
import pytest

from wickbench import template
from wickbench.capacity import limits
from wickbench.capacity.fluid_state import PropertySource
from wickbench.heatpipes.route import Attitude
from wickbench.ingest.devices import editing
from wickbench.ingest.devices.geometry import Blueprint

RANGES = {"water": (290, 450), "ammonia": (240, 330), "acetone": (280, 400), "methanol": (290, 400)}
DESIGNS = {
    "sintered": ("sintered", {}),
    "screen": ("screen", {"charge": "0.9 g"}),
    "grooved": ("grooved", {}),
    "annular": ("sodium", {}),
    "lining": ("flattened", {}),
    "center": ("flattened", {"wick.layout": "center"}),
    "one-face": ("flattened", {"wick.layout": "one-face"}),
    "thermosyphon": ("thermosyphon", {}),
}
# The sign of each limit's change as an input grows, where physics says which.
SIGNS = {
    "envelope.adiabatic_length": {"viscous": -1},
    "envelope.evaporator_length": {"boiling": 1, "viscous": -1},
    "envelope.outer_diameter": {"sonic": 1, "viscous": 1, "entrainment": 1},
    "wick.fill_ratio": {"dry-out": 1},
    "charge": {"capillary": 1},
    "permeability": {"capillary": 1},
    "bend_loss": {"capillary": 1},
    "surface_tension": {"capillary": 1, "entrainment": 1, "boiling": 1},
    "liquid_viscosity": {"capillary": -1, "dry-out": -1},
    "vapor_viscosity": {"viscous": -1},
    "latent_heat": {"capillary": 1, "sonic": 1, "entrainment": 1, "flooding": 1},
}


class Case:
    def __init__(self, database, design, seed):
        random = np.random.default_rng([seed, list(DESIGNS).index(design)])
        start, changes = DESIGNS[design]
        self.fluid = random.choice(list(RANGES))
        self.is_routed = seed % 2
        if self.is_routed:
            bends = [
                f"{random.uniform(10, 70):.0f} deg {random.choice(['up', 'left', 'down'])}" for _ in "ab"
            ]
            changes = changes | {"envelope.route": f"40 mm, {bends[0]}, 20 mm, {bends[1]}"}
        self.blueprint = Blueprint(editing.changed(tomllib.loads(template(start).read().decode()), changes))
        self.factors = {name: random.uniform(0.9, 1.15) for name in self.blueprint.dimensions()}
        self.source = PropertySource(database.heat_pipes()._predictor, {})
        self.usual = {"kelvin": random.uniform(*RANGES[self.fluid]), "gravity": random.choice([1.6, 9.8, 30])}
        self.usual |= {
            "tilt": random.uniform(-0.1, 1.2),
            "bend": 0 if self.is_routed else random.uniform(0, 2),
        }
        self.side = random.choice([0, np.pi / 2, -np.pi / 2])
        self.models = limits.models_of(self.blueprint.build(), None, {}, all_models=False)

    def heat(self, name, values):
        """Returns each limit with one setting at these values, or with one size or property times them."""
        setting = {key: np.full_like(values, value) for key, value in self.usual.items()}
        factors = dict(self.factors)
        if name in setting:
            setting[name] = values
        fluid, _ = self.source.state(self.fluid, setting["kelvin"], self.blueprint.build().properties)
        if name in fluid._fields:
            fluid = fluid._replace(**{name: getattr(fluid, name) * values})
        elif name not in setting:
            factors[name] = values
        device, _ = self.blueprint.draw(factors)
        attitude = Attitude(setting["tilt"], setting["bend"], self.side, setting["gravity"])
        return {model.limit: limits.evaluate(model, device, fluid, attitude).heat for model in self.models}


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("design", DESIGNS)
def test_every_limit_is_continuous_and_moves_the_right_way(small, design, seed):
    case = Case(small, design, seed)
    spans = {"kelvin": RANGES[case.fluid], "tilt": (-np.pi / 2, np.pi / 2), "gravity": (0.1, 30)}
    spans |= {"envelope.outer_diameter": (0.95, 2), "permeability": (0.1, 30)}
    if not case.is_routed:
        spans["bend"] = (0, np.pi)
    for name, span in spans.items():
        for limit, heat in case.heat(name, np.linspace(*span, 120)).items():
            steps = np.abs(np.diff(heat))
            if not steps.max() > 0.01 * heat.max():
                continue
            # A jump stays as large when the step is made smaller, and a steep slope does not.
            low, high = np.linspace(*span, 120)[steps.argmax() :][:2]
            closer = case.heat(name, np.linspace(low, high, 200))[limit]
            assert np.abs(np.diff(closer)).max() < max(0.004 * heat.max(), 0.3 * steps.max()), (name, limit)
    for name, signs in SIGNS.items():
        for limit, heat in case.heat(name, np.linspace(0.95, 1.3, 12)).items():
            if limit in signs:
                assert (signs[limit] * np.diff(heat) >= -1e-5 * heat.max()).all(), (name, limit)


@pytest.mark.parametrize("design", [name for name in DESIGNS if name != "thermosyphon"])
def test_a_straight_pipe_gains_from_tilt_and_loses_from_length(small, design):
    case = Case(small, design, 0)
    case.usual |= {"bend": 0, "tilt": 0}
    by_tilt = case.heat("tilt", np.linspace(-1.4, 1.4, 50))["capillary"]
    assert (np.diff(by_tilt) >= -1e-6).all()
    assert (np.diff(case.heat("envelope.adiabatic_length", np.linspace(1, 3, 20))["capillary"]) <= 1e-6).all()
