"""The routes by which a rig posts a file and reads its state."""

import asyncio
from dataclasses import replace
from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Query, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from wickbench import ColumnMap, Database, File, User, WickbenchError
from wickbench.dashboard import access
from wickbench.service import arguments, exchange
from wickbench.support.errors import require_choice
from wickbench.support.glossary import MAX_FILE_BYTES

router = APIRouter()
_BEARER = HTTPBearer(auto_error=False, description="A contributor's secret")
_GUESSING = asyncio.Lock()
_ANY_FILE = {"requestBody": {"required": True, "content": {"application/octet-stream": {}}}}


async def _contributor(sent: Annotated[HTTPAuthorizationCredentials | None, Depends(_BEARER)]) -> User:
    """Loopback earns no role here, since any web page can post to it."""
    if sent:
        async with _GUESSING:  # one wrong guess a second, over all clients
            user = access.by_secret(sent.credentials)
            if user != access.VISITOR:
                return user
            await asyncio.sleep(1)
    cause = "this needs a contributor's secret, in the header Authorization: Bearer SECRET"
    raise HTTPException(401, cause, {"WWW-Authenticate": "Bearer"})


Contributor = Annotated[User, Depends(_contributor)]


@router.post("/uploads", status_code=202, openapi_extra=_ANY_FILE)
async def upload(
    request: Request, user: Contributor, asked: Annotated[arguments.Upload, Query()]
) -> dict[str, Any]:
    """Submit the body as a file. It is pending until a curator accepts it."""
    content = await exchange.body(request, MAX_FILE_BYTES)
    if not content:
        raise WickbenchError("the body is empty; send the file as the body")
    if any("=" not in pair for pair in asked.set):
        raise WickbenchError("set takes FIELD=VALUE")
    values = dict(pair.split("=", 1) for pair in asked.set)

    def work(database: Database) -> dict[str, Any]:
        curation = database.curation(user)
        saved = curation.mappings()
        require_choice("mapping", asked.mapping, saved)
        mapping = saved[asked.mapping] if asked.mapping else ColumnMap()
        mapping = replace(mapping, values=mapping.values | values)
        report = curation.submit(File(asked.name, content), mapping=mapping, note=asked.note)
        found = {"points": report.points_added, "left_out": report.left_out, "notices": report.notices}
        return {"upload": report.upload, "state": "pending"} | found

    return await exchange.ask(work, exchange.WRITING)


@router.get("/uploads/{number}")
async def upload_state(number: int, user: Contributor) -> dict[str, Any]:
    """Tell whether an upload is pending, accepted, rejected or retracted."""
    uploads = await exchange.ask(lambda database: database.curation(user).uploads().to_dict("records"))
    for record in uploads:
        if record["upload"] == number:
            return dict(record)
    raise HTTPException(404, f"there is no upload {number}")
