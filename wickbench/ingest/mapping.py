"""What a user says about a file that the file does not say itself."""

from dataclasses import dataclass, field

from wickbench.support.errors import require_choice

KINDS = ("properties", "steady", "log")


@dataclass(frozen=True)
class ColumnMap:
    """How to read a table. Whatever is left out is taken from the file. docs/files.md lists the fields."""

    kind: str | None = None
    columns: dict[str, str] = field(default_factory=dict)  # heading: field, or "ignore"
    values: dict[str, str] = field(default_factory=dict)  # field: what it is in every row
    units: dict[str, str] = field(default_factory=dict)  # field: unit, where the file states none
    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    # These two belong to one log, and are not saved with a rig's mapping.
    windows: tuple[tuple[int, int], ...] = ()  # first and last sample, counted from 1
    keep_failed: bool = False  # store a runaway as a failed point

    def __post_init__(self) -> None:
        require_choice("kind of table", self.kind, KINDS)
        require_choice("decimal mark", self.decimal, (".", ","))
