"""A small database with one of everything that a user can store. Its uploads are made up."""

from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

from wickbench import ColumnMap, Database, File, User
from wickbench.ingest.builtin import reference_equations

FLUIDS = ("Water", "Ethanol")
POINTS = """fluid,property,temperature [K],value,unit,uncertainty,source,citation
ethanol,liquid_density,300,784,kg/m3,0.5%,lab book 1,Made up for a test
ethanol,liquid_viscosity,300,1.05,mPa s,2%,lab book 1,Made up for a test
ethanol,liquid_density,320,900,kg/m3,,lab book 1,Made up for a test
"""
DEVICE = """name = "pinned"
fluid = "water"
[envelope]
material = "copper"
outer_diameter = "6 mm"
wall_thickness = "0.3 mm +- 5%"
evaporator_length = "30 mm"
adiabatic_length = "110 mm"
condenser_length = "60 mm"
bend_radius = "20 mm"
[wick]
type = "sintered"
thickness = "0.6 mm"
particle_diameter = "150 um"
porosity = 0.5
"""
RUNS = """run,device,rig,tilt_deg,bend_deg,bend_plane,power_W,evaporator_C,condenser_C,outcome,flags
rod,,bench,,,,10,70,20,rod,
level,pinned,bench,0,0,,10,42,40,held,
level,pinned,bench,0,0,,80,90,50,failed,
bent,pinned,bench,-10,45,vertical,10,44,40,held,a loose sensor
"""
PENDING = "fluid,temperature [K],surface_tension [mN/m],source\nwater,300,71.6,lab book 2\n"
RETRACTED = "fluid,temperature [K],liquid_viscosity [mPa s],source\nwater,300,0.86,lab book 3\n"
MAPPING = ColumnMap("log", {"TC1": "evaporator", "TC2": "condenser"}, {"tilt": "0"}, {"temperature": "degC"})


def _create(path: Path) -> Database:
    """With CoolProp's samples of two fluids alone: the handbook tables may not be redistributed."""
    reference = reference_equations.datasets()[0]
    points = [point for point in reference.points if point.compound.name in FLUIDS]
    with (
        patch.object(reference_equations, "datasets", return_value=[replace(reference, points=points)]),
        patch("wickbench.ingest.builtin.handbooks.datasets", return_value=[]),
        patch("wickbench.ingest.builtin.set_samples.store_missing"),
        patch("wickbench.ingest.builtin.catalogue.identities", return_value=[]),
    ):
        return Database(path)


def write(path: Path) -> None:
    database = _create(path)
    curator = database.curation(User("curator", "curator"))
    contributor = database.curation(User("contributor", "contributor"))
    curator.import_files(File("points.csv", POINTS.encode()), note="first points")
    curator.import_files(File("pinned.toml", DEVICE.encode()), File("runs.csv", RUNS.encode()))
    contributor.submit(File("pending.csv", PENDING.encode()), note="please review")
    withdrawn = curator.import_files(File("retracted.csv", RETRACTED.encode()))
    curator.retract(withdrawn.upload, "wrong sample")
    flagged = database.data(source="lab book 1").query("flags != ''")
    curator.overrule("checked twice", point=int(flagged.point_id.item()))
    bent = database.heat_pipes().runs("pinned").query("run == 'bent'")
    curator.overrule("the sensor was sound", run=int(bent.run_id.item()))
    curator.save_mapping("bench", MAPPING)
