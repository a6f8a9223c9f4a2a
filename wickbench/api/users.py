"""Who acts on a database."""

import getpass
from dataclasses import dataclass

from wickbench.support.errors import WickbenchError, require_choice
from wickbench.support.glossary import ROLES


@dataclass(frozen=True)
class User:
    """Someone who acts on a database.

    Parameters
    ----------
    name : str
        The name in the log of acts.
    role : {"visitor", "contributor", "curator"}
        A visitor reads, a contributor also submits, and a curator also decides.

    Examples
    --------
    >>> colleague = wickbench.User("lab", "contributor")
    """

    name: str
    role: str

    def __post_init__(self) -> None:
        require_choice("role", self.role, ROLES)

    @classmethod
    def local(cls) -> "User":
        """Return the user of this computer, who is a curator, like anyone who can open the database."""
        try:
            return cls(getpass.getuser(), "curator")
        except (OSError, KeyError):  # a container's user may have no name
            return cls("local user", "curator")

    def is_at_least(self, role: str) -> bool:
        """Tell whether the user has this role or a higher one.

        Parameters
        ----------
        role : str
            The role that is needed.
        """
        return ROLES.index(self.role) >= ROLES.index(role)

    def require(self, role: str) -> None:
        """Raise `WickbenchError` unless the user has this role or a higher one.

        Parameters
        ----------
        role : str
            The role that is needed.
        """
        if not self.is_at_least(role):
            raise WickbenchError(f"only a {role} may do that; sign in as one")
