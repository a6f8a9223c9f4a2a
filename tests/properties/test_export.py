"""The exported equations are run in each language, and compared with `predict`."""

import csv
import re
import shutil
import subprocess

import numpy as np
import openpyxl
import pytest

import wickbench
from wickbench import Database, File, WickbenchError


def in_python(code, properties, kelvin, folder):
    module = {}
    exec(code, module)
    return [module[name](kelvin) for name in properties]


def _run(folder, *command):
    return subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout


def _printed(text, kelvin):
    return np.array(text.split(), float).reshape(-1, len(kelvin))


def in_c(code, properties, kelvin, folder):
    calls = "".join(f'printf("%.15g\\n", {name}({at:.10f}));\n' for name in properties for at in kelvin)
    (folder / "main.c").write_text(f"{code}\n#include <stdio.h>\nint main(void) {{\n{calls}}}\n")
    _run(folder, "gcc", "-std=c99", "-Wall", "-Werror", "main.c", "-lm", "-o", "main")
    return _printed(_run(folder, folder / "main"), kelvin)


def in_fortran(code, properties, kelvin, folder):
    calls = "".join(f"print *, {name}({at:.10f}d0)\n" for name in properties for at in kelvin)
    (folder / "main.f90").write_text(f"{code}\nprogram main\nuse fluid_properties\n{calls}end program\n")
    _run(folder, "gfortran", "-std=f2008", "main.f90", "-o", "main")
    return _printed(_run(folder, folder / "main"), kelvin)


def in_excel(code, properties, kelvin, folder):
    """Paste the cells into a sheet for each temperature, and let Gnumeric work them out."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for place, at in enumerate(kelvin):
        sheet = book.create_sheet(f"sheet{place}")
        for line in code.splitlines():
            sheet.append(line.split("\t"))
        sheet["B1"] = at
    book.save(folder / "book.xlsx")
    _run(folder, "ssconvert", "--recalc", "--export-file-per-sheet", "book.xlsx", "%n.csv")
    sheets = [
        list(csv.reader((folder / f"{place}.csv").read_text().splitlines())) for place in range(len(kelvin))
    ]
    return np.array([[row[1] for row in rows[1 : len(properties) + 1]] for rows in sheets], float).T


RUNNERS = {"python": (in_python, None), "c": (in_c, "gcc"), "fortran": (in_fortran, "gfortran")}
RUNNERS["excel"] = (in_excel, "ssconvert")


def check(database, fluid, low, high, language, folder, **options):
    found = database.equations(fluid, low, high, language=language, **options)
    kelvin = np.array([low, *np.random.default_rng(0).uniform(low, high, 10), high]).round(6)
    values = RUNNERS[language][0](found.code, list(found.table.property), kelvin, folder)
    for row, value in zip(found.table.itertuples(), values, strict=True):
        expected = database.predict(fluid, row.property, kelvin, method=options.get("method")).value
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
            fitted |= set(table.method[is_fitted & (table.property != "vapor_density")])
            break
    assert {"coolprop", "corrected"} <= fitted and not {"watson", "lucas", "vogel", "fink1995"} & fitted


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
