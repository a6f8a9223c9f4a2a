import os
import shutil
from pathlib import Path

import pytest

from wickbench import Database

HEPTANE = ("heptane", "InChI=1S/C7H16/c1-3-5-7-6-4-2/h3-7H2,1-2H3")


@pytest.fixture(scope="session")
def unavailable():
    """Skips for want of something outside the repository; in CI that is a failure."""
    return pytest.fail if os.environ.get("CI") else pytest.skip


@pytest.fixture(scope="session")
def shared_data(unavailable):
    folder = Path(__file__).parents[2] / "shared" / "data"
    if not folder.is_dir():
        unavailable("the third-party data in ../shared/data is absent")
    return folder


@pytest.fixture(scope="session")
def built_in_path(tmp_path_factory):
    path = tmp_path_factory.mktemp("built-in") / "wickbench.sqlite"
    Database(path)
    return path


@pytest.fixture(scope="session")
def built_in(built_in_path):
    """Shared by many tests, so it takes no imports."""
    return Database(built_in_path)


@pytest.fixture
def own_path(built_in_path, tmp_path):
    return shutil.copy(built_in_path, tmp_path / "own.sqlite")


@pytest.fixture(scope="session")
def thermoml():
    """Writes a ThermoML document with made-up values. A row is (temperature, value)."""

    def document(
        rows=((300, 678),),
        name="Mass density, kg/m3",
        phase="Liquid",
        phases=("Liquid", "Gas"),
        kilopascal=None,
        method="Pycnometer",
        compound=HEPTANE,
        doi="10.0000/test",
        components=1,
        uncertainty="",
    ):
        constraint = f"""<Constraint><ConstraintID><ConstraintType><ePressure>Pressure, kPa</ePressure>
            </ConstraintType></ConstraintID><nConstraintValue>{kilopascal}</nConstraintValue></Constraint>"""
        values = "".join(
            f"""<NumValues><VariableValue><nVarNumber>1</nVarNumber><nVarValue>{kelvin}</nVarValue>
            </VariableValue><PropertyValue><nPropNumber>1</nPropNumber><nPropValue>{value}</nPropValue>
            {uncertainty}</PropertyValue></NumValues>"""
            for kelvin, value in rows
        )
        return f"""<DataReport xmlns="http://www.iupac.org/namespaces/ThermoML">
            <Citation><sTitle>Made up for a test</sTitle><sDOI>{doi}</sDOI></Citation>
            <Compound><RegNum><nOrgNum>1</nOrgNum></RegNum><sStandardInChI>{compound[1]}</sStandardInChI>
            <sCommonName>{compound[0]}</sCommonName></Compound>
            <PureOrMixtureData>{"<Component><RegNum><nOrgNum>1</nOrgNum></RegNum></Component>" * components}
            <Property><nPropNumber>1</nPropNumber><ePropName>{name}</ePropName>
            <sMethodName>{method}</sMethodName><PropPhaseID><ePropPhase>{phase}</ePropPhase></PropPhaseID>
            <ePresentation>Direct value, X</ePresentation></Property>
            {"".join(f"<PhaseID><ePhase>{each}</ePhase></PhaseID>" for each in phases)}
            {constraint if kilopascal else ""}
            <Variable><nVarNumber>1</nVarNumber><VariableID><VariableType>
            <eTemperature>Temperature, K</eTemperature></VariableType></VariableID></Variable>
            {values}</PureOrMixtureData></DataReport>""".encode()

    return document
