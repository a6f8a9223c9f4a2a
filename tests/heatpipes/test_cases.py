"""Pipes that a designer would meet. The expected values are worked out here, or are vendors' figures."""

from math import pi, radians, sin

import numpy as np
import pytest

from wickbench import WickbenchError, template
from wickbench.api.pipe_base import PipeBase

WARM, ROOM = 333.15, 293.15
# Water at 60 C, by IAPWS.
RHO, RHO_V, SIGMA, H, MU, MU_V, K, G = (
    983.16,
    0.13043,
    0.06624,
    2.3577e6,
    4.6602e-4,
    1.0854e-5,
    0.651,
    9.80665,
)


@pytest.fixture(scope="module")
def pipes(small):
    return small.heat_pipes()


def limit(pipes, device, name="capillary", kelvin=WARM, **setting):
    return pipes.limits(device, kelvin, **setting).set_index("limit").loc[name]


def six_mm_by_hand(pore_radius, permeability):
    liquid = MU / (RHO * permeability * pi * (2.7e-3**2 - 2.1e-3**2))
    vapor = 8 * MU_V / (RHO_V * pi * 2.1e-3**4)
    return (2 * SIGMA / pore_radius - RHO * G * 4.2e-3) * H / (0.155 * (liquid + vapor))


@pytest.mark.parametrize(
    ("relation", "radius", "permeability"),
    [(None, 50e-6, 75e-12), ("chi", 31.5e-6, 75e-12), ("power_law", 50e-6, 0.125 * 50e-6**2.207)],
)
def test_the_six_mm_pipe_by_each_relation(pipes, cases, relation, radius, permeability):
    pipe = pipes.device_file(cases / "HP-6mm.toml", {"wick.relation": relation})
    assert pipes.q_max(pipe, WARM).q_W[0] == pytest.approx(six_mm_by_hand(radius, permeability), rel=0.01)


def test_a_porous_wick_has_larger_pores(pipes, cases):
    assert pipes.q_max(cases / "porous.toml", WARM).q_W[0] == pytest.approx(116, rel=0.05)


def test_the_interval_can_be_designed_to(pipes, cases):
    row = pipes.q_max(cases / "HP-6mm.toml", WARM).iloc[0]
    assert row.high_W / row.low_W <= 8 and row.low_W < 30 and row.high_W > 56


def drawn_wicks(pipes, device):
    pipe = PipeBase._pipe(pipes, device, WARM, 0, 0, "horizontal")
    return pipe.build(pipe.factors(pipe.draw(10_000, 0)[0])).wick


def test_the_draws_hold_a_vendors_five_powders(pipes, cases):
    wick = drawn_wicks(pipes, pipes.device_file(cases / "HP-6mm.toml", {"wick.porosity": 0.52}))
    low, high = np.percentile(wick.permeability / wick.pore_radius**2, [2.5, 97.5])
    powders = np.array([86, 9.47, 14.3, 7.15, 13.7]) / np.array([60.8, 23.5, 31.7, 28.9, 32.1]) ** 2
    assert (low < powders).all() and (powders < high).all()


@pytest.mark.parametrize("device", [template("sintered"), template("screen"), "HP02"])
def test_hardly_a_draw_beats_straight_tubes(pipes, device):
    wick = drawn_wicks(pipes, device)
    assert (wick.permeability > wick.porosity * wick.pore_radius**2 / 8).mean() < 0.05


def test_no_screen_is_drawn_with_pores_under_its_opening(pipes):
    assert drawn_wicks(pipes, template("screen")).pore_radius.min() > 110e-6 / 2


def test_grooves_cannot_climb_an_arch(pipes, cases):
    arch = pipes.q_max(cases / "grooved-ammonia.toml", ROOM, tilt=90, bend=180, bend_plane="vertical")
    assert arch.q_W[0] == arch.high_W[0] == 0


def test_a_hump_between_level_ends_costs_its_height(pipes):
    """The liquid climbs 2 x 20 + 40 mm in the half of the pipe nearer to the condenser."""
    turn = "90 deg {} radius 20 mm"
    legs = f"100 mm, {turn}, 40 mm, {turn}, {turn}, 40 mm, {turn}"
    longer = {"envelope.adiabatic_length": "400 mm", "wick.pore_radius": "180 um"}  # it lifts 75 mm
    hump, flat = (
        pipes.device_file(template("screen"), longer | {"envelope.route": legs.format(out, back, back, out)})
        for out, back in (("up", "down"), ("left", "right"))
    )
    assert limit(pipes, hump).q_W == 0 < limit(pipes, flat).q_W
    assert limit(pipes, hump).gravity_Pa == pytest.approx(RHO * G * (0.08 + 6.48e-3), rel=0.01)


@pytest.mark.parametrize("plane", ["vertical", "downward", "horizontal"])
def test_a_bend_has_a_direction(pipes, cases, plane):
    found = pipes.q_max(
        cases / "grooved-ammonia.toml", ROOM, tilt=[-0.001, 0, 0.001], bend=90, bend_plane=plane
    )
    assert found.q_W.to_numpy() == pytest.approx(found.q_W[1], rel=0.01)
    assert (found.q_W[1] == 0) == (plane == "downward")


def test_the_short_form_is_a_route_with_one_bend(pipes):
    route = f"{100 - 18 * pi / 4} mm, 90 deg down"
    routed = pipes.device_file(template("sintered"), {"envelope.route": route})
    short = limit(pipes, template("sintered"), tilt=20, bend=90, bend_plane="downward")
    assert limit(pipes, routed, tilt=20).q_W == pytest.approx(short.q_W)
    straight = 0.1 - 0.018 * pi / 4
    fall = straight * sin(radians(70)) + 0.018 * (1 - sin(radians(20)))  # from the top of the arc
    assert short.gravity_Pa > RHO * G * (fall - straight * sin(radians(20)))


@pytest.mark.parametrize(
    ("route", "cause"),
    [
        ("300 mm", "300 mm long with its bends, and the pipe 200 mm"),
        ("50 mm, 90 deg", "leg 2 of envelope.route"),
        ("50 mm, 270 deg up", "two bends"),
        ("50 mm, 90 deg up radius 1 mm", "radius below"),
        ("50, 90 deg up", "leg 1 of envelope.route"),
    ],
)
def test_a_bad_route_is_named(pipes, route, cause):
    with pytest.raises(WickbenchError, match=cause):
        pipes.device_file(template("sintered"), {"envelope.route": route})


def test_a_bend_costs_what_vendors_say(pipes, cases):
    found = pipes.limits(cases / "HP-6mm.toml", WARM, bend=[0, 45, 180]).query("limit == 'capillary'")
    assert list(found.q_W / found.q_W.iloc[0]) == pytest.approx([1, 0.975, 0.9], rel=0.015)
    parts = found[["gravity_Pa", "liquid_Pa", "vapor_Pa", "bend_Pa"]].sum(axis=1)
    assert list(parts) == pytest.approx(list(found.capillary_Pa))
    straight, bent = pipes.q_max(cases / "HP-6mm.toml", WARM, bend=[0, 180]).safe_W
    assert 0.75 < bent / straight < 0.92


def test_a_short_heater_on_grooves_is_ruled_by_its_flux(pipes, cases):
    row = pipes.q_max(cases / "grooved-short-heater.toml", ROOM).iloc[0]
    square_cm = pi * 1.03 * 2.5
    assert row.governing == "boiling" and 5 < row.q_W / square_cm < 15
    # The onset takes the film's resistance, as the resistance model does. Ammonia's properties at 20 C.
    superheat = ROOM * 2 * 0.0216 / 0.25e-6 / (1.186e6 * 6.70)
    assert row.boiling_onset_W == pytest.approx(superheat * 2 * 0.48 * 27 * 0.025 / (1 - pi / 4), rel=0.06)


def test_a_screen_works_on_beyond_its_first_bubble(pipes):
    boiling = limit(pipes, template("screen"), "boiling", 423.15)
    square_cm = pi * 0.72 * 5
    assert boiling.onset_W / square_cm < 2 and 10 < boiling.q_W / square_cm < 40
    stated = pipes.device_file(template("screen"), {"wick.critical_flux": "5 W/cm2"})
    assert limit(pipes, stated, "boiling", 423.15).q_W == pytest.approx(5 * square_cm)


def test_a_thin_pipes_vapor_counts_in_its_end_sections(pipes, cases):
    found = pipes.resistance(cases / "thin-flat.toml", WARM, 3)
    assert found.resistance_K_per_W[0] == pytest.approx(0.17, rel=0.12)


def test_a_thin_pipe_with_a_strip_of_wick(pipes, cases):
    def flattened(layout):
        sizes = {"envelope.shape": "flattened", "envelope.thickness": "2 mm", "wick.layout": layout}
        width = {"wick.width": "4 mm"} if layout != "lining" else {}
        return pipes.device_file(cases / "HP-6mm.toml", sizes | width)

    bore = pi * 0.7e-3**2 + 2e-3 * pi * 1.4e-3
    for layout, wick, perimeter in (("center", 5.6e-6, 11.76e-3), ("one-face", 2.4e-6, 18.16e-3)):
        found = limit(pipes, flattened(layout))
        liquid = MU * 0.155 / (RHO * H * 75e-12 * wick)
        assert found.liquid_Pa / found.q_W == pytest.approx(liquid, rel=0.005)
        vapor = 2 * MU_V * 0.155 / (RHO_V * H * (bore - wick) * (4 * (bore - wick) / perimeter) ** 2)
        assert 14 < found.vapor_Pa / found.q_W / vapor < 24  # f Re, between a square's and a slot's
        assert found.q_W > 3 * limit(pipes, flattened("lining")).q_W
        assert not pipes.cautions(flattened(layout), WARM)
    assert "wick.layout" in pipes.cautions(flattened("lining"), WARM)[0]


def test_too_little_charge_limits_a_pipe(pipes, cases):
    full = pipes.q_max(cases / "HP-6mm.toml", WARM).iloc[0]
    pores = 0.5 * pi * (2.7e-3**2 - 2.1e-3**2) * 0.2
    assert full.saturating_charge_kg == pytest.approx(pores * RHO, rel=0.002)
    half, ample = (
        pipes.q_max(pipes.device_file(cases / "HP-6mm.toml", {"charge": f"{share * pores * RHO} kg"}), WARM)
        for share in (0.5, 1.1)
    )
    assert (
        half.q_W[0] == pytest.approx(six_mm_by_hand(50e-6, 75e-12 / 8), rel=0.01) and "charge" in half.note[0]
    )
    assert ample.q_W[0] == pytest.approx(full.q_W)


def test_too_little_fill_limits_a_thermosyphon(pipes):
    starved = pipes.q_max(
        pipes.device_file(template("thermosyphon"), {"wick.fill_ratio": 0.01}), WARM, tilt=90
    )
    film = 0.5 * 0.01 * 0.3 * 0.02 / 4 / 0.85
    assert starved.q_W[0] == pytest.approx(pi * 0.02 * H * RHO**2 * G * film**3 / (3 * MU), rel=0.01)
    assert pipes.q_max(template("thermosyphon"), WARM, tilt=90).governing[0] == "flooding"


def test_a_level_condenser_drains_into_an_upright_evaporator(pipes):
    upright, level, drooping = pipes.q_max(
        template("thermosyphon"), WARM, tilt=90, bend=[0, 90, 120], bend_plane="vertical"
    ).q_W
    assert upright > level > 0.1 * upright and drooping == 0


def test_entrainment_is_as_unsure_as_htpipe_shows(built_in):
    row = limit(built_in.heat_pipes(), template("sodium"), "entrainment", 1073.15, intervals=True)
    assert row.high_W > 4 * row.q_W


def test_a_wick_that_melts_makes_no_load_safe(built_in):
    pipes = built_in.heat_pipes()
    pipe = pipes.device_file(template("sodium"), {"wick.material": "aluminum"})
    assert "wick of aluminium melts" in pipes.cautions(pipe, 1073)[0]
    assert pipes.q_max(pipe, 1073).safe_W[0] == 0


def test_a_stored_route_is_a_list_or_a_text(pipes):
    one, other = (
        pipes.device_file(template("sintered"), {"envelope.route": route})
        for route in ("50 mm, 45 left", ["50 mm", "45 deg left"])
    )
    assert limit(pipes, one).q_W == limit(pipes, other).q_W


@pytest.mark.parametrize(("charge", "words"), [("3 g", "can block 155 mm"), ("10 g", "would burst")])
def test_an_excess_charge_gets_a_caution(pipes, charge, words):
    # The wick holds 0.89 g, and the other 2.11 g are 2.15 cm3 in a core of 13.85 mm2.
    assert words in pipes.cautions(pipes.device_file(template("sintered"), {"charge": charge}), WARM)[0]


def test_a_wet_point_at_the_inlet_gains_nothing_from_the_condensers_height(built_in):
    pipes = built_in.heat_pipes()
    longer = pipes.device_file(template("sodium"), {"envelope.condenser_length": "1500 mm"})
    assert -limit(pipes, longer, kelvin=1000, tilt=90).gravity_Pa < 785 * G * 0.6
