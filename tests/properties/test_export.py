"""The exported equations are run in each language, and compared with `predict`."""

import csv
import inspect
import json
import re
import shutil
import subprocess
from functools import partial

import numpy as np
import openpyxl
import pytest

import wickbench
from wickbench import Database, File, WickbenchError
from wickbench.cli import main
from wickbench.correlations import METHODS
from wickbench.support.glossary import MOLECULAR_CLASSES, PROPERTIES


def in_python(code, properties, kelvin, folder, constants=None):
    """`constants` has those that each property's function takes, in their order."""
    module = {}
    exec(code, module)
    return [module[name](kelvin, **constants[name] if constants else {}) for name in properties]


def _run(folder, *command):
    return subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout


def _printed(text, kelvin):
    return np.array(text.split(), float).reshape(-1, len(kelvin))


def _calls(properties, kelvin, constants):
    for name in properties:
        for at in kelvin:
            yield name, [f"{value:.15e}" for value in [at, *(constants[name].values() if constants else ())]]


def in_c(code, properties, kelvin, folder, constants=None):
    calls = "".join(
        f'printf("%.15g\\n", {name}({", ".join(numbers)}));\n'
        for name, numbers in _calls(properties, kelvin, constants)
    )
    (folder / "main.c").write_text(f"{code}\n#include <stdio.h>\nint main(void) {{\n{calls}}}\n")
    _run(folder, "gcc", "-std=c99", "-Wall", "-Werror", "main.c", "-lm", "-o", "main")
    return _printed(_run(folder, folder / "main"), kelvin)


def in_fortran(code, properties, kelvin, folder, constants=None):
    calls = "".join(
        f"print *, {name}(" + ", &\n".join(numbers).replace("e", "d") + ")\n"
        for name, numbers in _calls(properties, kelvin, constants)
    )
    (folder / "main.f90").write_text(f"{code}\nprogram main\nuse fluid_properties\n{calls}end program\n")
    _run(folder, "gfortran", "-std=f2008", "main.f90", "-o", "main")
    return _printed(_run(folder, folder / "main"), kelvin)


def in_excel(code, properties, kelvin, folder, constants=None):
    """Paste the cells into a sheet for each temperature, type in the constants, and let Gnumeric work."""
    typed = {name: value for each in (constants or {}).values() for name, value in each.items()}
    book = openpyxl.Workbook()
    book.remove(book.active)
    for place, at in enumerate(kelvin):
        sheet = book.create_sheet(f"sheet{place}")
        for line in code.splitlines():
            cells = line.split("\t")
            if (name := cells[0].partition(" [")[0]) in typed:
                cells[1] = typed[name]
            assert max(len(str(cell)) for cell in cells) <= 8192
            sheet.append(cells)
        sheet["B1"] = at
    book.save(folder / "book.xlsx")
    _run(folder, "ssconvert", "--recalc", "--export-file-per-sheet", "book.xlsx", "%n.csv")
    texts = [(folder / f"{place}.csv").read_text().replace("#N/A", "nan") for place in range(len(kelvin))]
    sheets = [list(csv.reader(text.splitlines())) for text in texts]
    return np.array([[row[1] for row in rows[1 : len(properties) + 1]] for rows in sheets], float).T


RUNNERS = {"python": (in_python, None), "c": (in_c, "gcc"), "fortran": (in_fortran, "gfortran")}
RUNNERS["excel"] = (in_excel, "ssconvert")


def check(database, fluid, low, high, language, folder, **options):
    found = database.equations(fluid, low, high, language=language, **options)
    kelvin = np.array([low, *np.random.default_rng(0).uniform(low, high, 10), high]).round(6)
    values = RUNNERS[language][0](found.code, list(found.table.property), kelvin, folder)
    for row, value in zip(found.table.itertuples(), values, strict=True):
        method = row.method if options.get("published") else options.get("method")
        expected = database.predict(
            fluid, row.property, kelvin, method=method, inputs=options.get("inputs")
        ).value
        assert value == pytest.approx(expected, rel=row.fit_error_pct / 100), row.property
        assert row.fit_error_pct < 0.5 and row.citations
    return found


@pytest.fixture(params=RUNNERS)
def language(request, unavailable):
    program = RUNNERS[request.param][1]
    if program and not shutil.which(program):
        unavailable(f"{program} is not installed")
    return request.param


@pytest.mark.parametrize(
    ("fluid", "low", "high"),
    [("water", 273.15, 393.15), ("ammonia", 233.15, 333.15), ("nitrogen", 65, 120), ("sodium", 750, 1400)],
)
def test_each_language_agrees_with_predict(built_in, language, tmp_path, fluid, low, high):
    assert len(check(built_in, fluid, low, high, language, tmp_path).table) == 9


@pytest.mark.parametrize(
    "method", ["gunn_yamada", "peng_robinson", "vdi_ppds", "refprop_fit", "macleod_sugden"]
)
def test_a_published_method_in_each_language(built_in, language, tmp_path, method):
    check(built_in, "toluene", 280, 500, language, tmp_path, method=method)


@pytest.mark.full
def test_every_method_is_written_as_it_is_or_says_that_it_is_fitted(built_in, tmp_path):
    fitted = set()
    for method in wickbench.methods().query("method != 'evaluated'").method.unique():
        for fluid, low, high in (("ethanol", 290, 340), ("lithium", 1100, 1500), ("sodium", 900, 1000)):
            try:
                table = check(built_in, fluid, low, high, "python", tmp_path, method=method).table
            except WickbenchError:
                continue
            is_fitted = table.coefficients != ""
            assert table.note[is_fitted].str.contains("fitted to its values").all()
            fitted |= set(table.method[is_fitted])
            break
    assert {"coolprop", "corrected"} <= fitted and not {
        "watson",
        "lucas",
        "vogel",
        "fink1995",
        "vdi_ppds",
    } & fitted


def test_published_coefficients_appear_as_printed(built_in):
    found = built_in.equations("water", 280, 400, property="vapor_pressure", method="dippr_perry")
    # Perry's Handbook, Table 2-8.
    assert found.table.formula[0] == "y = exp(73.649 - 7258.2 / T - 7.3037 * ln(T) + 4.1653e-6 * T^2)"


def test_matlab_works_element_by_element(built_in):
    code = built_in.equations("acetone", 280, 400, language="matlab").code
    statements = [line for line in code.splitlines() if not line.lstrip().startswith("%")]
    assert code.count("function y = ") == statements.count("end") == 9
    assert not re.search(r"(?<!\.)[*/^]", "\n".join(statements))


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (("water", 300, 300), {}, "needs a range"),
        (("water", 250, 300), {}, "melting point"),
        (("water", 300, 700), {}, "critical"),
        (("water", 300), {}, "needs a range"),
        (("water", 300, 400), {"inputs": "guess"}, "tier"),
        (("water", 300, 400), {"method": "lucas", "published": True}, "not both"),
        (("water", 300, 400), {"language": "cobol"}, "language"),
        (("water", 300, 400), {"property": "latent_heat", "method": "lucas"}, "method"),
    ],
)
def test_what_cannot_be_written_is_refused(built_in, arguments, options, message):
    with pytest.raises(WickbenchError, match=message):
        built_in.equations(*arguments, **options)


def test_a_property_without_an_answer_is_named(built_in):
    found = built_in.equations("cesium", 600, 900)
    assert len(found.table) == 8 and "Left out: liquid_viscosity" in found.code


def test_a_users_citation_stays_a_comment(own_path, tmp_path):
    rows = "".join(
        f'hexanal,{kelvin},{value},"=1+1\nraise Exception \\"\n' for kelvin, value in ((290, 26), (320, 23))
    )
    database = Database(own_path)
    database.import_files(File("a.csv", f"fluid,T [K],sigma [mN/m],source\n{rows}".encode()))
    assert (
        "raise Exception"
        in check(database, "hexanal", 290, 320, "python", tmp_path, property="surface_tension").code
    )
    cells = re.split("[\t\n]", database.equations("hexanal", 290, 320, language="excel").code)
    assert not any(cell.startswith("=1+1") for cell in cells)


@pytest.mark.parametrize("inputs", ["constants", "one-point", "fitted"])
def test_a_tier_is_written_as_predict_answers_it(built_in, tmp_path, inputs):
    found = check(built_in, "acetone", 280, 400, "python", tmp_path, inputs=inputs)
    assert f"predict --inputs {inputs}" in found.code


def test_a_trained_method_never_passes_for_published(built_in):
    found = built_in.equations("acetone", 280, 400, method="corrected")
    assert (found.table.coefficients != "").all() and "with this fluid's constants" not in found.code


@pytest.mark.parametrize("start", [0.9, 0.98])
def test_a_change_of_method_is_followed_and_told(built_in, language, tmp_path, start):
    critical = listed_constants(built_in, "toluene")["critical_temperature"]
    switch = round(0.98 * critical, 6)  # where the range of `corrected` ends
    low = round(start * critical, 6)
    asked = {"property": "liquid_density", "inputs": "constants"}
    found = built_in.equations("toluene", low, 0.99 * critical, language=language, **asked)
    kelvin = np.array([low, switch, switch + 1e-5, 0.99 * critical])
    expected = built_in.predict("toluene", temperature=kelvin, **asked)
    (value,) = RUNNERS[language][0](found.code, ["liquid_density"], kelvin, tmp_path)
    assert value == pytest.approx(expected.value, rel=0.0011)
    assert found.table.method[0].split(", ") == list(expected.method.unique())
    assert "the method changes within the range" in found.table.note[0]


def test_without_a_range_it_takes_the_working_range(built_in):
    found = built_in.equations("ammonia", property="latent_heat")
    assert (found.table.from_K[0], found.table.to_K[0]) == built_in.working_range("ammonia")
    assert "working range" in found.code


@pytest.fixture
def rank(monkeypatch):
    """Makes up a ranking: for each tier and property, the methods with the recommended one first."""

    def set_ranking(by_tier, **scores):
        def records(self, fluid=None, *, inputs, **selection):
            return [
                {"property": property, "method": name, "recommended": place == 0, **scores}
                for property, names in by_tier.get(inputs, {}).items()
                for place, name in enumerate(names.split())
            ]

        monkeypatch.setattr(Database, "_published_ranking", records)

    return set_ranking


def test_the_best_published_methods_of_a_fluid(built_in, rank, tmp_path):
    fitted = {"vapor_pressure": "coolprop dippr_perry", "latent_heat": "coolprop"}
    constants = {"vapor_pressure": "lee_kesler", "latent_heat": "pitzer", "liquid_density": "lyckman rackett"}
    rank({"fitted": fitted, "constants": constants})
    found = check(built_in, "water", 380, 500, "python", tmp_path, published=True)
    assert list(found.table.method) == ["dippr_perry", "pitzer", "rackett"]
    assert (found.table.coefficients == "").all() and len(found.left_out) == 6
    assert "library" in found.table.note[0] and "lyckman" in found.table.note[2]
    assert (
        built_in.equations("water", 380, 500, published=True, inputs="constants").table.method[0]
        == "lee_kesler"
    )
    with pytest.raises(WickbenchError, match="critical"):
        built_in.equations("water", 380, 700, published=True)


FROM_CONSTANTS = [
    (property, name)
    for property, methods in METHODS.items()
    for name, method in methods.items()
    if method.inputs == "constants" and not method.trained and name != "lyckman"
]
FLUIDS = (
    "water, ammonia, methanol, ethanol, ethylene glycol, acetic acid, acetone, toluene, pentane, decane, "
    "R134a, R22, chloroform, helium, hydrogen, deuterium, nitrogen"
).split(", ")
HARD_SET = {
    "latent_heat": "watson_vetere",
    "liquid_density": "yen_woods",
    "vapor_density": "peng_robinson",
    "surface_tension": "sastri_rao",
    "liquid_viscosity": "joback",
    "vapor_viscosity": "lucas",
    "liquid_heat_capacity": "rowlinson_poling",
}
OTHER_HARD_SET = {
    "liquid_density": "costald",
    "vapor_density": "van_der_waals",
    "surface_tension": "macleod_sugden",
    "liquid_viscosity": "przezdziecki_sridhar",
    "vapor_viscosity": "chung",
}


def listed_constants(database, fluid):
    return dict(database.constants(fluid).set_index("name").value)


@pytest.fixture(scope="module")
def listed(built_in):
    return {fluid: listed_constants(built_in, fluid) for fluid in FLUIDS}


@pytest.mark.parametrize(("property", "name"), FROM_CONSTANTS)
def test_every_method_from_constants_is_written_for_any_fluid(built_in, listed, rank, property, name):
    rank({"constants": {property: name}})
    module = {}
    exec(built_in.class_equations("all", property=property, language="python").code, module)
    _, *signature = inspect.signature(module[property]).parameters
    low, high = METHODS[property][name].reduced_range
    reduced = np.array([*np.linspace(max(low, 0.2), min(high, 0.9999), 30), 0.8, 0.97, 0.99, 2, 20])
    compared = 0
    for fluid, constants in listed.items():
        kelvin = reduced * constants["critical_temperature"]
        expected = np.array(
            [row["value"] for row in built_in.prediction_records(fluid, property, kelvin, method=name)]
        )
        served = np.isfinite(expected)
        if served.any():
            value = module[property](kelvin[served], **{each: constants[each] for each in signature})
            assert value == pytest.approx(expected[served], rel=1e-7, abs=0), fluid
            compared += 1
    assert compared >= 7


@pytest.mark.parametrize(
    ("methods", "fluid"),
    [
        *((HARD_SET, fluid) for fluid in ("ethanol", "acetic acid", "pentane")),
        ({"vapor_viscosity": "lucas", "surface_tension": "zuo_stenby"}, "helium"),
        (OTHER_HARD_SET, "ethanol"),
    ],
)
@pytest.mark.full
def test_a_hard_set_in_each_language(built_in, listed, rank, language, tmp_path, methods, fluid):
    rank({"constants": methods})
    found = built_in.class_equations("polar-organic", language=language)
    assert dict(zip(found.table.property, found.table.method, strict=True)) == methods
    constants = {
        row.property: {name: listed[fluid][name] for name in row.arguments.split(", ")[1:]}
        for row in found.table.itertuples()
    }
    kelvin = np.array([0.55, 0.7, 0.9, 0.995]) * listed[fluid]["critical_temperature"]
    values = RUNNERS[language][0](found.code, list(constants), kelvin, tmp_path, constants)
    for property, value in zip(constants, values, strict=True):
        expected = built_in.predict(fluid, property, kelvin, method=methods[property]).value
        assert value == pytest.approx(expected, rel=1e-7, abs=0, nan_ok=True), property


def test_a_classs_matlab_works_element_by_element(built_in, rank):
    rank({"constants": HARD_SET})
    code = built_in.class_equations("nonpolar", language="matlab").code
    statements = "\n".join(line for line in code.splitlines() if not line.lstrip().startswith("%"))
    assert not re.search(r"(?<!\.)[*/^]", statements) and statements.count("function y = choose(") == 1


def test_a_function_explains_itself(built_in, rank):
    scores = {"error_pct": 163.0, "fluids": 45, "served_pct": 100.0, "merit_error_pct": np.nan}
    rank({"constants": {"liquid_density": "lyckman costald"}}, set_q_max_error_pct=2e-5, **scores)
    found = built_in.class_equations("nonpolar", property="liquid_density", language="python")
    text = " ".join(found.code.replace("#", "").split())
    for expected in (
        "def liquid_density(T, molar_mass, critical_temperature, critical_volume, acentric_factor):",
        "Hankinson and Thomson 1979",
        "T/Tc from 0.25 to 0.95",
        "critical_volume [m3/mol]: the critical volume",
        "160%, from 45 fluids",
        "0.00002% in Q_max",
        "lyckman ranks higher",
        "Tr = T / critical_temperature",
        "wickbench constants FLUID",
    ):
        assert expected in text
    assert "nan" not in text


def test_a_spreadsheet_starts_with_an_example(built_in, rank):
    rank({"constants": HARD_SET})
    code = built_in.class_equations("polar-inorganic", language="excel").code
    assert "an example, for water" in code and "critical_temperature [K]\t647.096\t" in code
    assert "joback_viscosity_a [K]\t=NA()" in code


def test_a_family_is_listed_as_numbers(built_in, listed):
    names = ("is_water", "is_alcohol", "is_acid", "quantum_parameter")
    found = [
        [listed[fluid][name] for name in names] for fluid in ("water", "ethanol", "acetic acid", "helium")
    ]
    assert found == np.diag([1, 1, 1, 1.38]).tolist()
    assert built_in.constants("water").set_index("name").unit["critical_pressure"] == "Pa"


def _command(path, capsys, line, *more):
    status = main(["--db", str(path), *line.split(), *more])
    return status, *capsys.readouterr()


@pytest.fixture
def run(built_in_path, capsys):
    return partial(_command, built_in_path, capsys)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("equation", "name a fluid"),
        ("equation --class liquid-metal", "equation sodium -T 700K:1200K --published"),
        ("equation --class oily", "unknown class"),
        ("equation water --class nonpolar", "no fluid"),
        ("equation --class nonpolar -T 300K:400K", "for a fluid"),
    ],
)
def test_the_command_refuses(run, line, message):
    status, _, error = run(line)
    assert status and message in error


def test_the_command_takes_a_property_for_a_class(run, rank):
    rank({"constants": HARD_SET})
    (record,) = json.loads(run("equation --class nonpolar liquid_viscosity --format json")[1])
    assert record["formula"].startswith(
        "y = grams_per_mole * exp(joback_viscosity_a / T + joback_viscosity_b)"
    )


def test_end_to_end_the_hint_for_metals_works(run):
    status, code, _ = run("equation sodium -T 700K:1200K --published")
    assert status == 0 and "Left out" not in code


@pytest.mark.parametrize(
    ("fluid_class", "fluid"), list(zip(MOLECULAR_CLASSES, ("ammonia", "ethanol", "toluene"), strict=True))
)
def test_end_to_end_a_classs_set_equals_predict(run, fluid_class, fluid):
    def records(line):
        return json.loads(run(line, "--format", "json")[1])

    module = {}
    exec(run(f"equation --class {fluid_class} --language python")[1], module)
    constants = {row["name"]: row["value"] for row in records(f"constants {fluid}")}
    written = records(f"equation --class {fluid_class}")
    assert [row["property"] for row in written] == list(PROPERTIES)
    compared = 0
    for row in written:
        function = module[row["property"]]
        _, *signature = inspect.signature(function).parameters
        for answer in records(
            f"predict {fluid} {row['property']} -T 250K,300K,380K --method {row['method']}"
        ):
            if answer["value"] is not None:
                value = function(answer["temperature_K"], **{name: constants[name] for name in signature})
                assert value == pytest.approx(answer["value"], rel=1e-7, abs=0), row["method"]
                compared += 1
    assert compared >= 21  # ammonia has no group sums
