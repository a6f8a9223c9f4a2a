"""Who acts on a database."""

import getpass
from dataclasses import dataclass

from wickbench.support.errors import WickbenchError, require_choice
from wickbench.support.glossary import ROLES


@dataclass(frozen=True)
class User:
    name: str
    role: str

    def __post_init__(self) -> None:
        require_choice("role", self.role, ROLES)

    @classmethod
    def local(cls) -> "User":
        """Whoever can open the database itself is its curator."""
        try:
            return cls(getpass.getuser(), "curator")
        except (OSError, KeyError):  # a container's user may have no name
            return cls("local user", "curator")

    def is_at_least(self, role: str) -> bool:
        return ROLES.index(self.role) >= ROLES.index(role)

    def require(self, role: str) -> None:
        if not self.is_at_least(role):
            raise WickbenchError(f"only a {role} may do that; sign in as one")
