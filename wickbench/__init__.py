"""Which fluid property correlation to trust in a heat pipe, scored on cited data.

The names below are the public API. Everything else may change.
"""

from wickbench.api import Database, ImportReport, methods
from wickbench.errors import WickbenchError

__all__ = ["Database", "ImportReport", "WickbenchError", "methods"]
