"""Which fluid property correlation to trust in a heat pipe, scored on cited data.

The public API is the names below, with the object that `Database.heat_pipes()` returns.
Everything else may change.
"""

from wickbench.api.database import Database, ImportReport, methods
from wickbench.errors import WickbenchError

__all__ = ["Database", "ImportReport", "WickbenchError", "methods"]
