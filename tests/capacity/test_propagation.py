from math import pi

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from wickbench import File, WickbenchError, template
from wickbench.db import data


@pytest.fixture
def toleranced(tmp_path):
    text = data.FOLDER.joinpath("devices/HP02.toml").read_text().replace("126.6 um", "126.6 um +- 12.66 um")
    (path := tmp_path / "pipe.toml").write_text(
        'nucleation_radius = "1 um"\n' + text + 'permeability = "440 um2"\n'
    )
    return path


def test_first_order_and_monte_carlo_agree(built_in, toleranced):
    pipes = built_in.heat_pipes()
    (row,) = pipes.q_max(toleranced, 333).itertuples()
    assert 100 * ((row.high_W / row.low_W) ** 0.5 - 1) == pytest.approx(row.first_order_pct, rel=0.05)
    assert row.low_W < row.safe_W < row.q_W and row.capillary_governs_pct > 95
    assert pipes.q_max(toleranced, 333).low_W.item() == row.low_W  # seeded


def test_the_budget_by_hand(built_in, toleranced):
    budget = built_in.heat_pipes().budget(toleranced, 333.15).set_index("input")
    # Q follows 2 sigma / r - rho g D: 1046 Pa less 40.4 Pa for water at 60 C.
    assert budget.exponent["wick.pore_radius"] == pytest.approx(-1046 / (1046 - 40.4), rel=0.002)
    assert budget.width_pct["wick.pore_radius"] == pytest.approx(10)
    assert budget.share_pct.sum() == pytest.approx(100)
    assert budget.share_pct[["pore_radius", "permeability"]].tolist() == [0, 0]  # the file replaces both


@pytest.mark.parametrize("powder", ["150 um", "10 um"])
def test_an_estimated_wick_rules_the_budget_and_no_interval_starts_at_zero(built_in, cases, powder):
    pipes = built_in.heat_pipes()
    pipe = File("pipe.toml", (cases / "HP-6mm.toml").read_text().replace("150 um", powder).encode())
    largest = pipes.budget(pipe, 333.15).head(2)
    assert set(largest.input) == {"pore_radius", "permeability"} and largest.share_pct.sum() > 85
    assert set(largest.basis) == {"assumed"} and "five powders" in largest.source[0]
    for device in (pipe, template("device")):
        found = pipes.q_max(device, [293, 333, 373, 423])
        assert (found.low_W > found.q_W / 30).all() and "assumed" in found.rests_on[0]
        assert not (pipes.limits(device, 333, intervals=True).low_W <= 0).any()


def test_the_width_of_an_estimated_wick_by_hand(built_in, cases):
    # Q follows K / r. The factors of the grain's size, of K beside r and of the model add in squares.
    (row,) = built_in.heat_pipes().q_max(cases / "HP-6mm.toml", 313.15).itertuples()
    assert row.q_W / row.low_W == pytest.approx(
        np.exp(np.sqrt(np.log(1.5) ** 2 + np.log(3.8) ** 2 + np.log(1.3) ** 2)), rel=0.05
    )


@pytest.mark.filterwarnings("error")
def test_the_grooved_pipe_in_orbit_by_hand(built_in, cases):
    sigma, liquid, viscosity, enthalpy = (PropsSI(key, "T", 293.15, "Q", 0, "Ammonia") for key in "IDVH")
    vapor, vapor_viscosity, vapor_enthalpy = (PropsSI(key, "T", 293.15, "Q", 1, "Ammonia") for key in "DVH")
    pipes = built_in.heat_pipes()
    in_orbit = pipes.q_max(cases / "grooved-ammonia.toml", 293.15, tilt=-30, gravity=0).q_W.item()
    flow = in_orbit / (vapor_enthalpy - enthalpy)
    speed = flow / (vapor * pi * 3.95e-3**2)
    shear = 0.0791 * (vapor * speed * 7.9e-3 / vapor_viscosity) ** -0.25 * vapor * speed**2 / 2
    in_grooves = 2 * 18.233 * viscosity * flow / (liquid * 27 * 0.6e-3 * 1.2e-3) / 0.96e-3**2
    gradient = in_grooves + 4 * shear / 7.9e-3 + 0.591 * shear / 0.6e-3
    assert gradient * 0.7 == pytest.approx(2 * sigma / 0.6e-3, rel=0.04)
    assert pipes.q_max(cases / "grooved-ammonia.toml", 293.15).q_W.item() == pytest.approx(in_orbit)


def test_resistance_has_rivals_until_the_wick_is_measured(built_in, cases):
    pipes = built_in.heat_pipes()
    text = (cases / "HP-6mm.toml").read_text()
    estimated = pipes.resistance(cases / "HP-6mm.toml", 333.15, 200).iloc[1]
    measured = pipes.resistance(
        File("a.toml", f'{text}conductivity = "20 W/(m K)"'.encode()), 333.15, 20
    ).iloc[1]

    def by_hand(wick):
        return (np.log(3 / 2.7) / 397 + np.log(2.7 / 2.1) / wick) * (1 / 0.03 + 1 / 0.06) / (2 * pi)

    assert estimated.low_K_per_W < by_hand(160) < by_hand(6) < estimated.high_K_per_W
    assert "maxwell" in estimated.rivals and "above Q_max" in estimated.note
    assert estimated.above_q_max
    assert measured.resistance_K_per_W == pytest.approx(by_hand(20))
    assert measured.high_K_per_W == pytest.approx(1.3 * by_hand(20), rel=0.01)


@pytest.mark.parametrize(("thickness", "message"), [("7 mm", "exceeds"), ("1.7 mm", "no room for the vapor")])
def test_an_impossible_flattening(built_in, cases, thickness, message):
    text = (cases / "HP-6mm.toml").read_text()
    text = text.replace("[envelope]", f'[envelope]\nshape = "flattened"\nthickness = "{thickness}"')
    with pytest.raises(WickbenchError, match=f"envelope.thickness.*{message}"):
        built_in.heat_pipes().limits(File("flat.toml", text.encode()), 333)
