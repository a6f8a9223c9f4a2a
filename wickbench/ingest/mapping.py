"""What a user says about a file that the file does not say itself."""

from dataclasses import dataclass, field

from wickbench.support.errors import require_choice

KINDS = ("properties", "steady", "log")


@dataclass(frozen=True)
class ColumnMap:
    """How to read a table. Whatever is left out is taken from the file.

    The page on file formats lists the fields of each kind of table.

    Parameters
    ----------
    kind : {"properties", "steady", "log"}, optional
        What the table holds.
    columns : dict of str to str
        The field of a column, or `ignore`, by its heading.
    values : dict of str to str
        What a field is in every row, with its unit.
    units : dict of str to str
        A field's unit, where the file states none that is understood.
    encoding : str, optional
        The encoding of a text file.
    decimal : {".", ","}, optional
        The decimal mark.
    sheet : str, optional
        The sheet of a workbook.
    windows : tuple of tuple of int
        For a log, the first and last sample of each window that is set by hand, counted from 1.
    keep_failed : bool
        For a log, store a runaway as a failed point.
    positions : dict of str to str
        A sensor's distance from the evaporator's closed end, with its unit, by its heading.
    powers : tuple of str
        For a log without the power, its value in each step or in each window, with its unit.
    headings : dict of str to str
        A new heading, with its unit, by the old one or the column's number. It overrules the file's unit.
    skip : tuple of tuple of int
        The first and last of each stretch of lines to leave out, counted as an editor counts them.

    Examples
    --------
    >>> mapping = wickbench.ColumnMap(columns={"Temp": "temperature"}, values={"fluid": "water"})
    """

    kind: str | None = None
    columns: dict[str, str] = field(default_factory=dict)
    values: dict[str, str] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    windows: tuple[tuple[int, int], ...] = ()
    keep_failed: bool = False
    positions: dict[str, str] = field(default_factory=dict)
    powers: tuple[str, ...] = ()
    headings: dict[str, str] = field(default_factory=dict)
    skip: tuple[tuple[int, int], ...] = ()

    def __post_init__(self) -> None:
        require_choice("kind of table", self.kind, KINDS)
        require_choice("decimal mark", self.decimal, (".", ","))
