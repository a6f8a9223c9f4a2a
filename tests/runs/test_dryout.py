import numpy as np
import pytest

from wickbench.runs import dryout, wall_signs
from wickbench.runs import sweeps as sorting

# The temperature difference that a dry-out adds, in units of the sound resistance.
SHAPES = {
    "sharp": lambda power, limit: 6 * np.maximum(power - limit, 0),
    "gentle": lambda power, limit: 25 * np.maximum(power - limit, 0) ** 2 / limit,
    "jump": lambda power, limit: (power > limit) * power * (0.8 + 3 * (power - limit) / limit),
}


def sweeps(count):
    random = np.random.default_rng(0)
    for _ in range(count):
        limit = random.uniform(30, 90)
        power = np.linspace(0, limit * random.uniform(1.2, 1.6), random.integers(7, 21))[1:]
        yield limit, power, random.uniform(0.1, 0.5), random.normal(0, 0.15, len(power))


@pytest.mark.parametrize("shape", SHAPES)
def test_the_bracket_holds_the_limit_and_is_narrow(shape):
    steps = []
    for limit, power, resistance, noise in sweeps(100):
        verdict = dryout.judge(power, resistance * (power + SHAPES[shape](power, limit)) + noise)
        last_held = max(at for at, doubt in enumerate(verdict.doubts) if not doubt)
        assert power[last_held] <= limit <= power[verdict.first_dry]
        steps.append(verdict.first_dry - last_held)
    assert np.mean(steps) < 2


@pytest.mark.parametrize("drift", [0, -0.4, 0.2])
def test_a_sweep_that_never_dries_out_has_no_knee(drift):
    for _, power, resistance, noise in sweeps(100):
        assert (
            dryout.judge(power, resistance * power * (1 + drift * power / power[-1]) + noise).first_dry
            is None
        )


def test_one_wild_point_is_no_dry_out():
    power = np.arange(10.0, 70, 10)
    verdict = dryout.judge(power, 0.3 * power + [0, 0, 0, 15, 0, 0])
    assert verdict.first_dry is None and list(map(bool, verdict.doubts)) == [0, 0, 0, 1, 0, 0]


def test_signs_along_the_wall():
    level, cool = np.array([60.0, 60.5, 60]), np.array([50.0, 50, 49.5])
    assert wall_signs.signs(level, cool) == []
    assert wall_signs.signs(np.array([90.0, 70, 60]), cool) == [wall_signs.DRY_END]
    assert wall_signs.signs(np.array([60.0, 70, 90]), cool) == [wall_signs.HOT_PATCH]
    assert wall_signs.signs(np.array([60.0, 80, 60]), cool, are_placed=False) == [wall_signs.HOT_PATCH]
    assert wall_signs.signs(level, np.array([50.0, 49, 30])) == [wall_signs.COLD_END]


def test_a_run_that_climbs_twice_is_two_sweeps_and_one_that_returns_is_one():
    twice, returning = np.array([10.0, 20, 30, 11, 21, 31]), np.array([10.0, 20, 30, 20, 10])
    for power, expected in ((twice, 2), (returning, 1)):
        assert len(list(sorting.split(power, power * np.nan, power < 0))) == expected
    assert list(sorting.on_the_way_down(returning)) == [0, 0, 0, 1, 1]
