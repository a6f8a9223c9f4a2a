import pytest

from wickbench import ColumnMap, Database, File, WickbenchError

SWEEP = (
    "power [W],T_evap [C],T_cond [C],{}\n10,33,30,{}\n20,36,30,{}\n30,39,30,{}\n40,62,30,{}\n50,105,30,{}\n"
)
SETTING = ColumnMap(values={"device": "HP01", "tilt": "0"})


def test_the_bend_series_goes_in_as_it_is(own_path, cases):
    database = Database(own_path)
    report = database.import_files(cases / "bend-series.csv", cases / "HP-6mm.toml")
    assert (report.points_added, report.devices) == (28, ["HP-6mm"])
    pipes = database.heat_pipes()
    runs = pipes.runs("HP-6mm")
    assert len(runs) == 25 and set(runs.tilt_deg) == {-45, 0, 90}
    series = pipes.measured_series("HP-6mm").set_index(["quantity", "tilt_deg", "bend_deg"])
    # 10 W over 2.5 K, beside the rod's 6 W over 76.3 K.
    assert series.value["copper_equivalence", 0, 0] == pytest.approx(4 / (6 / 76.3))
    (dry,) = pipes.dryouts("HP-6mm").itertuples()
    assert (dry.tilt_deg, dry.bend_deg, dry.low_W, dry.high_W) == (-45, 90, 20, 30)
    assert set(pipes.modelled_series("HP-6mm", 320, bend=[0, 90]).quantity) == set(series.index.levels[0])
    assert database.import_files(cases / "bend-series.csv").points_added == 0


def test_a_sample_may_be_described_later(own_path, cases):
    database = Database(own_path)
    assert "new device" in database.import_files(cases / "bend-series.csv").notices[-1]
    assert database.heat_pipes().runs("HP-6mm").copper_equivalence.count() == 24
    with pytest.raises(WickbenchError, match="needs a device file"):
        database.heat_pipes().limits("HP-6mm", 330)
    database.import_files(cases / "HP-6mm.toml")
    assert "HP-6mm" in set(database.heat_pipes().scores(by="device").group)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (("notes", "", "", "no dry-out", "", ""), [[30, 40]]),
        (("notes", "", "", "Dry out", "", ""), [[20, 30]]),
        (("outcome", "", "", "", "held", ""), [[40, 50]]),
        (("outcome", "held", "held", "held", "held", "held"), []),
    ],
)
def test_the_users_label_wins(own_path, cells, expected):
    database = Database(own_path)
    database.import_files(File("a.csv", SWEEP.format(*cells).encode()), mapping=SETTING)
    assert database.heat_pipes().dryouts("HP01")[["low_W", "high_W"]].to_numpy().tolist() == expected


def test_sensors_keep_their_positions_and_show_the_far_end_first(own_path):
    rows = ["Q [W],T_5mm_C,T_evap 20 mm [C],T (x = 35 mm) [C],TC4 [C],T_270mm_C,orientation"]
    for power, extra in ((10, 0), (20, 0), (30, 0), (40, 0), (50, 14)):
        hot = 30 + 0.4 * power
        rows.append(f"{power},{hot + extra},{hot},{hot},30,30,Horizontal")
    database = Database(own_path)
    mapping = ColumnMap(values={"device": "HP01"}, positions={"TC4": "25 cm"})
    database.import_files(File("a.csv", "\n".join(rows).encode()), mapping=mapping)
    pipes = database.heat_pipes()
    sensors = pipes.sensors("HP01").query("power_W == 50").sort_values("position_m")
    assert list(sensors.position_m) == pytest.approx([0.005, 0.02, 0.035, 0.25, 0.27])
    assert list(sensors.section) == 3 * ["evaporator"] + 2 * ["condenser"]
    (dry,) = pipes.dryouts("HP01").itertuples()
    assert dry.low_W in (30, 40) and dry.high_W == 50 and "far end" in dry.reason
    assert "dry" in pipes.runs("HP01").signs.iloc[-1]
    sweep = pipes.runs("HP01").tail(5)
    assert list(sweep.dry_end) == [False, False, False, False, True] and not sweep.cold_end.any()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Q [W],T_5mm_C,T_900mm_C,tilt\n10,40,30,0", "lies outside the pipe"),
        ("Q [W],T_evap [C],T_cond [C],Orientation\n10,40,30,vertical", "line 2: Orientation is 'vertical'"),
    ],
)
def test_what_is_unclear_is_refused(small, text, message):
    with pytest.raises(WickbenchError, match=message):
        small.import_files(
            File("a.csv", text.encode()), mapping=ColumnMap(values={"device": "HP01"}), dry_run=True
        )
