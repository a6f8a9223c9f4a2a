"""Imports that are killed, that run out of disk, and that run at once."""

import multiprocessing
import random
import time

import pytest
from sqlalchemy import func, select

from wickbench import Database, File, WickbenchError, template
from wickbench.db import schema
from wickbench.db.connection import open_engine, transaction

ROWS = 300
resource = pytest.importorskip("resource", reason="these tests fork, which Windows cannot")
processes = multiprocessing.get_context("fork")


def take_in(location, number):
    device = template("device").read().replace(b"my-pipe", b"pipe %d" % number)
    rows = "".join(f"{i},pipe {number},0,{i + 1},held\n" for i in range(ROWS))
    table = File("runs.csv", b"run,device,tilt,power_W,outcome\n" + rows.encode())
    Database(location).import_files(table, File("pipe.toml", device))


def whole_imports(location, start):
    """The number of imports since `start`, of which none may be partial."""
    added = {name: count - start[name] for name, count in counts(location).items() if count != start[name]}
    each = {"uploads": 1, "acts": 1, "devices": 1, "originals": 2, "pipe_runs": ROWS, "steady_points": ROWS}
    each |= {"pipe_scores": 1, "pipe_tests": 1}
    done = added.get("uploads", 0)
    assert added == {name: done * rows for name, rows in each.items() if done}
    return done


def counts(location):
    with transaction(open_engine(location), write=True) as connection:
        tables = schema.metadata.tables.items()
        return {name: connection.scalar(select(func.count()).select_from(table)) for name, table in tables}


def started(target, *arguments):
    (process := processes.Process(target=target, args=arguments)).start()
    return process


@pytest.mark.full
def test_killed_at_twenty_moments(location):
    take_in(location, 100)  # loads the modules
    start, clock = counts(location), time.perf_counter()
    started(take_in, location, 101).join()
    duration, moments, finished = time.perf_counter() - clock, random.Random(0), 1
    for number in range(20):
        process = started(take_in, location, number)
        process.join(moments.uniform(0, duration))
        process.kill()
        process.join()
        finished += process.exitcode == 0
        assert whole_imports(location, start) >= finished
    assert whole_imports(location, start) < 21


@pytest.mark.full
def test_eight_writers_at_once(location):
    start = counts(location)
    writers = [started(take_in, location, number) for number in range(8)]
    for writer in writers:
        writer.join()
    assert [writer.exitcode for writer in writers] == [0] * 8
    assert whole_imports(location, start) == 8


def on_a_full_disk(location):
    if isinstance(location, str):  # the server's own error, on the last table that an import writes
        with transaction(open_engine(location), write=True) as connection:
            connection.exec_driver_sql(
                "CREATE FUNCTION no_space() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';"
                "CREATE TRIGGER no_space BEFORE INSERT ON acts EXECUTE FUNCTION no_space()"
            )
    else:
        resource.setrlimit(resource.RLIMIT_FSIZE, (location.stat().st_size + 4096,) * 2)
    with pytest.raises(WickbenchError, match="disk"):
        take_in(location, 0)


def test_a_full_disk(location):
    start = counts(location)
    (process := started(on_a_full_disk, location)).join()
    assert process.exitcode == 0
    assert whole_imports(location, start) == 0
