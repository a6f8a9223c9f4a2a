import pytest

from wickbench.db import data


@pytest.fixture
def toleranced(tmp_path):
    text = data.FOLDER.joinpath("devices/HP02.toml").read_text().replace("126.6 um", "126.6 um +- 12.66 um")
    (path := tmp_path / "pipe.toml").write_text('nucleation_radius = "1 um"\n' + text)
    return path


def test_first_order_and_monte_carlo_agree(built_in, toleranced):
    pipes = built_in.heat_pipes()
    (row,) = pipes.q_max(toleranced, 333).itertuples()
    assert 100 * ((row.high_W / row.low_W) ** 0.5 - 1) == pytest.approx(row.first_order_pct, rel=0.05)
    assert row.low_W < row.safe_W < row.q_W and row.capillary_governs_pct > 99
    assert pipes.q_max(toleranced, 333).low_W.item() == row.low_W  # seeded


def test_the_budget_by_hand(built_in, toleranced):
    budget = built_in.heat_pipes().budget(toleranced, 333.15).set_index("input")
    # Q follows 2 sigma / r - rho g D: 1046 Pa less 40.4 Pa for water at 60 C.
    assert budget.exponent["wick.pore_radius"] == pytest.approx(-1046 / (1046 - 40.4), rel=0.002)
    assert budget.width_pct["wick.pore_radius"] == pytest.approx(10)
    assert budget.share_pct.sum() == pytest.approx(100)
