import numpy as np
import pytest

from wickbench.runs import dryout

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
        knee = dryout.find_knee(power, resistance * (power + SHAPES[shape](power, limit)) + noise)
        assert power[knee.last_sound] <= limit <= power[knee.first_dry]
        steps.append(knee.first_dry - knee.last_sound)
    assert np.mean(steps) < 2


@pytest.mark.parametrize("drift", [0, -0.4, 0.2])
def test_a_sweep_that_never_dries_out_has_no_knee(drift):
    for _, power, resistance, noise in sweeps(100):
        assert dryout.find_knee(power, resistance * power * (1 + drift * power / power[-1]) + noise) is None


def test_one_wild_point_is_no_dry_out():
    power = np.arange(10.0, 70, 10)
    assert dryout.find_knee(power, 0.3 * power + [0, 0, 0, 15, 0, 0]) is None


def test_signs_along_the_wall():
    level, cool = np.array([60.0, 60.5, 60]), np.array([50.0, 50, 49.5])
    assert dryout.signs(level, cool) == []
    assert dryout.signs(np.array([90.0, 70, 60]), cool) == [dryout.DRY_END]
    assert dryout.signs(np.array([60.0, 70, 90]), cool) == []  # a pool cools the far end
    assert dryout.signs(level, np.array([50.0, 49, 30])) == [dryout.COLD_END]
