"""The public API for uploads and for what curators decide. Every write checks the user's role."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from pathlib import Path

import pandas as pd
from sqlalchemy import Connection, Engine, Table

from wickbench.api import effects, imports, previews
from wickbench.api.import_results import ImportReport, Preview
from wickbench.api.users import User
from wickbench.benchmarks import changes, rescoring
from wickbench.benchmarks.pipes import stored_scores
from wickbench.db import benchmark_runs, points, schema, uploads
from wickbench.db.connection import data_folder, transaction
from wickbench.ingest import contents, store
from wickbench.ingest.devices import store_pipes
from wickbench.ingest.files import File
from wickbench.ingest.mapping import ColumnMap
from wickbench.ingest.thermoml.download import ARCHIVE_SHA256, ARCHIVE_URL, download
from wickbench.properties.prediction import Predictor
from wickbench.support.errors import WickbenchError, require_choice
from wickbench.support.glossary import UPLOAD_STATES
from wickbench.support.workers import bulk_work

Source = str | Path | File
Changes = list[dict[str, str]]


def _published(connection: Connection) -> changes.Scores:
    recommendations = benchmark_runs.latest(connection, "recommendations")["recommendations"]
    of_pipes = changes.of_pipe_models(benchmark_runs.pipe_scores(connection))
    return changes.of_recommendations(recommendations) | of_pipes


def _rescore(connection: Connection, *, train: bool = False) -> Changes:
    """Bring whichever scores are stale up to date, and return what changed."""
    before = _published(connection)
    if train:
        rescoring.rescore(connection)
    elif benchmark_runs.latest(connection, "data_hash")["data_hash"] != benchmark_runs.data_hash(connection):
        rescoring.rescore_changes(connection)
    stored_scores.rescore(connection)
    return changes.between(before, _published(connection))


def _subject(subject: int | str) -> str:
    return f"source {subject}" if isinstance(subject, str) else f"upload {subject}"


class Curation:
    """Uploads and their review, from `Database.curation`. Each method needs the role that it names."""

    def __init__(self, engine: Engine, user: User, predictor: Callable[[], Predictor]) -> None:
        self._engine = engine
        self._user = user
        self._predictor = predictor

    def preview(self, *files: Source, mapping: ColumnMap | None = None) -> Preview:
        """Show a contributor what these files would add. Nothing is stored.

        Parameters
        ----------
        *files : str, Path or File
            Tables, logs, device files, and ThermoML files, folders or archives.
        mapping : ColumnMap, optional
            How to read the tables, where they do not say it themselves.

        Returns
        -------
        Preview
            The new points and runs beside the stored ones, and what the models predict for the runs.

        Examples
        --------
        >>> table = wickbench.File("lab.csv", b"fluid,T [K],density [kg/m3]\\nwater,300,996.5")
        >>> preview = curation.preview(table)
        """
        self._user.require("contributor")
        found = contents.read(files, mapping or ColumnMap())
        return previews.preview(self._engine, found, self._predictor())

    def submit(self, *files: Source, mapping: ColumnMap | None = None, note: str = "") -> ImportReport:
        """Check a contributor's files and keep them for a curator. No point is published.

        Parameters
        ----------
        *files : str, Path or File
            Tables, logs, device files, and ThermoML files, folders or archives.
        mapping : ColumnMap, optional
            How to read the tables, where they do not say it themselves.
        note : str
            A remark for the log of acts.

        Returns
        -------
        ImportReport
            What accepting would add, and the number of the `upload`.

        Examples
        --------
        >>> upload = curation.submit(table, note="first try").upload
        """
        self._user.require("contributor")
        mapping = mapping or ColumnMap()
        found = contents.read(files, mapping)
        with transaction(self._engine, write=True) as connection:
            upload = imports.register(connection, self._user.name, found, mapping)
            with connection.begin_nested() as trial:
                report = imports.take_in(connection, upload, found)
                trial.rollback()
            if not (report.points_added or report.devices_added):
                raise WickbenchError("; ".join(["nothing new to submit", *report.left_out]))
            uploads.change(connection, upload, points=report.points_added)
            imports.keep_files(connection, upload, found)
            uploads.log(connection, self._user.name, "submit", _subject(upload), note)
        return replace(report, upload=upload)

    def import_files(
        self, *files: Source, mapping: ColumnMap | None = None, note: str = "", dry_run: bool = False
    ) -> ImportReport:
        """Submit and accept in one transaction, as a curator.

        Parameters
        ----------
        *files : str, Path or File
            Tables, logs, device files, and ThermoML files, folders or archives.
        mapping : ColumnMap, optional
            How to read the tables, where they do not say it themselves.
        note : str
            A remark for the log of acts.
        dry_run : bool
            Report what would be added, and store nothing.

        Returns
        -------
        ImportReport
            What was added, left out and flagged, and which scores changed.

        Examples
        --------
        >>> report = curation.import_files(table, dry_run=True)
        """
        self._user.require("curator")
        return self._import(files, mapping or ColumnMap(), note, dry_run=dry_run)

    def sync_thermoml(self, url: str | None = None, sha256: str | None = None) -> ImportReport:
        """Download and import NIST's ThermoML Archive, as a curator.

        Parameters
        ----------
        url : str, optional
            The archive's address. By default, NIST's.
        sha256 : str, optional
            The hash that the download must have. By default, that of release 2020-09-30.

        Returns
        -------
        ImportReport
            What was added, left out and flagged, and which scores changed.

        Examples
        --------
        >>> report = curation.sync_thermoml()  # doctest: +SKIP
        """
        self._user.require("curator")
        archive = download(url or ARCHIVE_URL, sha256 or ARCHIVE_SHA256, data_folder())
        return self._import([archive], ColumnMap(), "", train=True)

    def uploads(self, state: str | None = None) -> pd.DataFrame:
        """List the uploads, for a contributor.

        Parameters
        ----------
        state : {"pending", "accepted", "rejected", "retracted"}, optional
            Only the uploads in this state.

        Returns
        -------
        DataFrame
            A row for each `upload`: its `name`, `state`, `submitted_by`, `submitted_at` in UTC, and number of
            `points`.

        Examples
        --------
        >>> waiting = curation.uploads("pending")
        """
        self._user.require("contributor")
        require_choice("state", state, UPLOAD_STATES)
        rows = self._table(schema.uploads, "submitted_at")
        if state is not None:
            rows = rows[rows.state == state].reset_index(drop=True)
        return rows.drop(columns="mapping").rename(columns={"id": "upload"})

    def originals(self, upload: int) -> list[File]:
        """Give a curator the files of an upload, byte for byte.

        Parameters
        ----------
        upload : int
            The upload's number.

        Returns
        -------
        list of File
            The files, in their order.

        Examples
        --------
        >>> files = curation.originals(upload)
        """
        self._user.require("curator")
        with transaction(self._engine) as connection:
            return [File(*original) for original in uploads.files(connection, upload)]

    def review(self, upload: int) -> Preview:
        """Show a curator a pending upload against today's data.

        Parameters
        ----------
        upload : int
            The upload's number.

        Returns
        -------
        Preview
            The new points and runs beside the stored ones, and what the models predict for the runs.

        Examples
        --------
        >>> preview = curation.review(upload)
        """
        return previews.preview(self._engine, self._pending(upload), self._predictor())

    def accept(self, upload: int, reason: str) -> ImportReport:
        """Publish a pending upload and rescore, as a curator.

        Parameters
        ----------
        upload : int
            The upload's number.
        reason : str
            Why. It is logged with the user's name and the time.

        Returns
        -------
        ImportReport
            What was added, left out and flagged, and which scores changed.

        Examples
        --------
        >>> report = curation.accept(upload, "agrees with the reference equation")
        """
        found = self._pending(upload)
        with self._act("accept", _subject(upload), reason) as connection:
            uploads.get(connection, upload, "pending")  # another curator may have been quicker
            return self._publish(connection, upload, imports.take_in(connection, upload, found))

    def reject(self, upload: int, reason: str) -> None:
        """Turn a pending upload down, as a curator. Its files are kept.

        Parameters
        ----------
        upload : int
            The upload's number.
        reason : str
            Why. It is logged with the user's name and the time.

        Examples
        --------
        >>> curation.reject(curation.submit("examples/permafrost.toml").upload, "only an example")
        """
        with self._act("reject", _subject(upload), reason) as connection:
            uploads.get(connection, upload, "pending")
            uploads.change(connection, upload, state="rejected")

    def retract(self, subject: int | str, reason: str, *, undo: bool = False) -> Changes:
        """Take data out of the published points and the scores, as a curator. Nothing is deleted.

        Parameters
        ----------
        subject : int or str
            An accepted upload's number, or a source such as a DOI.
        reason : str
            Why. It is logged with the user's name and the time.
        undo : bool
            Take that decision back.

        Returns
        -------
        list of dict
            Each published figure that changed: its `subject`, `group` and `quantity`, and its text `before`
            and `after`.

        Examples
        --------
        >>> changes = curation.retract(upload, "the thermometer was not calibrated")
        """
        act = "reinstate" if undo else "retract"
        with self._act(act, _subject(subject), reason) as connection:
            if isinstance(subject, str):
                uploads.set_source_retracted(connection, subject, not undo)
            else:
                uploads.set_upload_retracted(connection, subject, not undo)
            store_pipes.check_calibrations(connection)
            store.check_not_empty(connection)
            return _rescore(connection)

    def overrule(
        self, reason: str, *, point: int | None = None, run: int | None = None, undo: bool = False
    ) -> Changes:
        """Let a flagged property point, or a flagged run, count in the scores, as a curator.

        Parameters
        ----------
        reason : str
            Why. It is logged with the user's name and the time.
        point : int, optional
            A `point_id` from `Database.data`.
        run : int, optional
            A `run_id` from `HeatPipes.runs`.
        undo : bool
            Take that decision back.

        Returns
        -------
        list of dict
            Each published figure that changed: its `subject`, `group` and `quantity`, and its text `before`
            and `after`.

        Examples
        --------
        >>> changes = curation.overrule("the recording was checked", run=1)
        """
        if (point is None) == (run is None):
            raise WickbenchError("name either a point or a run")
        act = "restore flags" if undo else "overrule flags"
        subject = f"run {run}" if point is None else f"point {point}"
        with self._act(act, subject, reason) as connection:
            if point is not None:
                uploads.overrule_point(connection, point, undo)
            elif run is not None:
                uploads.overrule_run(connection, run, undo)
            return _rescore(connection)

    def history(self) -> pd.DataFrame:
        """List who did what, for a contributor.

        Returns
        -------
        DataFrame
            A row for each `act`, oldest first: `at` in UTC, `who`, its `subject` and the `reason`.

        Examples
        --------
        >>> acts = curation.history()
        """
        self._user.require("contributor")
        return self._table(schema.acts, "at").drop(columns="id")

    def mappings(self) -> dict[str, ColumnMap]:
        """List the saved column mappings.

        Returns
        -------
        dict of str to ColumnMap
            Each mapping, by its name.

        Examples
        --------
        >>> saved = curation.mappings()
        """
        with transaction(self._engine) as connection:
            return {
                row["name"]: ColumnMap(**row["definition"])
                for row in uploads.records(connection, schema.mappings)
            }

    def save_mapping(self, name: str, mapping: ColumnMap) -> None:
        """Keep a rig's mapping, as a contributor. Only a curator may replace one.

        Parameters
        ----------
        name : str
            The name to find it by.
        mapping : ColumnMap
            What describes one file only is not kept: its windows, skipped lines, run, source and flags.

        Examples
        --------
        >>> curation.save_mapping("bench", wickbench.ColumnMap(columns={"TC1": "evaporator"}))
        """
        if not name.strip():
            raise WickbenchError("a mapping needs a name")
        lasting = asdict(mapping)
        del lasting["windows"], lasting["keep_failed"], lasting["powers"], lasting["skip"]
        for field in ("run", "source", "flags"):
            lasting["values"].pop(field, None)
        self._user.require("contributor")
        with transaction(self._engine, write=True) as connection:
            if name in {row["name"] for row in uploads.records(connection, schema.mappings)}:
                self._user.require("curator")
            uploads.save_mapping(connection, name, lasting)
            uploads.log(connection, self._user.name, "save mapping", name, "")

    def _table(self, table: Table, stamp: str) -> pd.DataFrame:
        with transaction(self._engine) as connection:
            rows = pd.DataFrame(uploads.records(connection, table), columns=[c.name for c in table.c])
        return rows.assign(**{stamp: list(map(benchmark_runs.stamp, rows[stamp]))})

    def _pending(self, upload: int) -> contents.Contents:
        """A pending upload is only its files and its mapping, so it cannot touch a score."""
        files = self.originals(upload)
        with transaction(self._engine) as connection:
            mapping = ColumnMap(**uploads.get(connection, upload, "pending").mapping)
        return contents.read(files, mapping)

    def _import(
        self,
        files: Iterable[Source],
        mapping: ColumnMap,
        note: str,
        *,
        dry_run: bool = False,
        train: bool = False,
    ) -> ImportReport:
        with bulk_work():
            found = contents.read(files, mapping)
            with transaction(self._engine, write=True) as connection:
                upload = imports.register(connection, self._user.name, found, mapping)
                report = imports.take_in(connection, upload, found)
                if dry_run or not (report.points_added or report.devices_added):
                    flagged = previews.validate(connection, upload) if found.datasets else {}
                    connection.rollback()
                    return replace(report, flagged=flagged)
                imports.keep_files(connection, upload, found)
                uploads.log(connection, self._user.name, "import", _subject(upload), note)
                return self._publish(connection, upload, report, train=train)

    def _publish(
        self, connection: Connection, upload: int, report: ImportReport, *, train: bool = False
    ) -> ImportReport:
        uploads.change(connection, upload, state="accepted", points=report.points_added)
        before = effects.with_values(connection, effects.subjects(connection, upload), "before")
        changed = _rescore(connection, train=train)
        report = replace(report, effects=effects.with_values(connection, before, "after"))
        return replace(report, upload=upload, changes=changed, flagged=points.flag_counts(connection, upload))

    @contextmanager
    def _act(self, act: str, subject: str, reason: str) -> Iterator[Connection]:
        """Open a transaction that is logged as this act."""
        self._user.require("curator")
        if not reason.strip():
            raise WickbenchError(f"give a reason to {act}")
        with bulk_work(), transaction(self._engine, write=True) as connection:
            yield connection
            uploads.log(connection, self._user.name, act, subject, reason)
