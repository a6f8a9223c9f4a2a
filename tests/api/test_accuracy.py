import math

import pytest

import wickbench
from wickbench import Database, File, WickbenchError


def pitzer(temperature, fluid):
    """As published, and written apart from the package's."""
    tau = 1 - temperature / fluid.critical_temperature
    molar = (
        8.314462618
        * fluid.critical_temperature
        * (7.08 * tau**0.354 + 10.95 * fluid.acentric_factor * tau**0.456)
    )
    return molar / fluid.molar_mass


def test_a_users_function_scores_like_the_same_method_built_in(built_in):
    declared = len(wickbench.methods())
    rows = built_in.score_function(
        pitzer, "latent_heat", fluid_class="all", reduced_range=(0.5, 1)
    ).set_index("method")
    figures = ["fluids", "points", "aad_pct", "bias_pct"]
    assert list(rows.loc["your_pitzer", figures]) == pytest.approx(list(rows.loc["pitzer", figures]))
    assert rows.points.max() == rows.points["your_pitzer"]  # the rivals meet it on its own points
    assert len(wickbench.methods()) == declared


@pytest.mark.parametrize(
    ("function", "cause"),
    [(lambda t, f: math.exp(t), "array of temperatures"), (lambda t, f: -t, "no positive")],
)
def test_a_function_that_cannot_be_scored(built_in, function, cause):
    with pytest.raises(WickbenchError, match=cause):
        built_in.score_function(function, "latent_heat")


def test_two_runs_and_the_gap_that_an_upload_fills(own_path):
    database = Database(own_path)

    def gap():
        return (
            database.data_map("water")
            .query("property == 'surface_tension' and band == '0.5-0.7'")
            .evidence.item()
        )

    with pytest.raises(WickbenchError, match="no earlier"):
        database.compare_runs()
    assert gap() != "measured"
    database.import_files(File("a.csv", b"fluid,T [K],sigma [mN/m]\nwater,373.15,58.91\n"))
    assert gap() == "measured"
    assert list(database.benchmark_runs().run) == [1, 2]
    assert set(database.compare_runs().subject) == {"run", "surface_tension"}
    assert database.compare_runs(2, 2).empty
