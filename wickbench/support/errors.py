"""The error that every bad input ends in."""

from collections.abc import Collection


class WickbenchError(Exception):
    """A problem that the user can mend. The message is one line and names the cause."""


def require_choice(what: str, value: str | None, choices: Collection[str]) -> None:
    """Refuse a value that is given but is none of the choices."""
    if value is not None and value not in choices:
        raise WickbenchError(f"unknown {what} {value!r}; choose from {', '.join(choices)}")
