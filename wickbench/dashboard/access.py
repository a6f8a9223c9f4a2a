"""Who a visitor of the dashboard is. Free of Streamlit, so that `serve` can check the accounts."""

import hmac
import os
from collections.abc import Mapping
from hashlib import sha256
from urllib.parse import urlsplit

from wickbench import User, WickbenchError

SHARED = "WICKBENCH_SHARED"
VISITOR = User("visitor", "visitor")
MIN_SECRET = 12
_VARIABLES = {"contributor": "WICKBENCH_CONTRIBUTORS", "curator": "WICKBENCH_CURATORS"}
_LOOPBACK = ("127.0.0.1", "localhost", "::1")
_OF_PROXIES = ("x-forwarded-", "forwarded", "x-real-ip", "via")


def digest(secret: str) -> bytes:
    """What a session keeps in place of the secret."""
    return sha256(secret.encode()).digest()


def accounts() -> list[tuple[User, bytes | None]]:
    """NAME:SECRET entries, and bare e-mail addresses for Streamlit's own sign-in. Curators come last."""
    found: list[tuple[User, bytes | None]] = []
    for role, variable in _VARIABLES.items():
        for place, entry in enumerate(filter(str.strip, os.environ.get(variable, "").split(",")), 1):
            name, colon, secret = (part.strip() for part in entry.partition(":"))
            if not name or (len(secret) < MIN_SECRET if colon else "@" not in name):
                raise WickbenchError(
                    f"{variable}, entry {place}: give NAME:SECRET with {MIN_SECRET} or more characters "
                    "of secret, or an e-mail address"
                )
            found.append((User(name, role), digest(secret) if colon else None))
    return found


def _names_loopback(url: str) -> bool:
    try:
        return urlsplit(url).hostname in _LOOPBACK
    except ValueError:
        return False


def is_local(address: str | None, headers: Mapping[str, str]) -> bool:
    """Whether the visitor can only be whoever sits at this machine. Any sign of sharing says no."""
    sent = {name.lower(): value for name, value in headers.items()}
    if address not in _LOOPBACK or os.environ.get(SHARED) or accounts():
        return False
    if any(name.startswith(_OF_PROXIES) for name in sent):
        return False
    # A proxy that adds no header still passes on the page's origin.
    return _names_loopback(f"//{sent.get('host', '')}") and _names_loopback(sent.get("origin", ""))


def by_secret(secret: str) -> User:
    """For a program, which sends no name."""
    for user, expected in reversed(accounts()):
        if expected and hmac.compare_digest(digest(secret), expected):
            return user
    return VISITOR


def identify(signed_in: tuple[str, bytes] | None, email: str | None) -> User:
    """By a name with its secret's digest, or by an address that Streamlit's sign-in has verified."""
    for user, expected in reversed(accounts()):
        if expected is None:
            if email and email.casefold() == user.name.casefold():
                return user
        elif signed_in and hmac.compare_digest(signed_in[1], expected) and signed_in[0] == user.name:
            return user
    return VISITOR
