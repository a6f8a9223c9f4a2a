"""The routes under /api, their refusals and their description."""

from importlib.resources import files
from urllib.parse import parse_qsl, urlencode

from fastapi import Depends, FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, JSONResponse
from jinja2 import Environment
from starlette.types import ASGIApp, Receive, Scope, Send

from wickbench import WickbenchError
from wickbench.service import exchange, reading, uploading

_SHORT_NAMES = {"temperature": "T", "pressure": "P"}
_REPEATABLE = ("T", "P", "constant", "source", "set")


async def _refuse_repeats(request: Request) -> None:
    """Of an argument that takes one value, all but the last would be dropped in silence."""
    names = [name for name, _ in request.query_params.multi_items()]
    for name in set(names) - set(_REPEATABLE):
        if names.count(name) > 1:
            raise WickbenchError(f"{name} takes one value, and is given {names.count(name)} times")


# FastAPI's own pages load their scripts from elsewhere.
api = FastAPI(
    title="Wickbench", version="1", docs_url=None, redoc_url=None, dependencies=[Depends(_refuse_repeats)]
)
api.include_router(reading.router, prefix="/v1")
api.include_router(uploading.router, prefix="/v1")


def _with_options_spellings(app: ASGIApp) -> ASGIApp:
    """Take any-tilt for any_tilt and temperature for T, as the command line spells them."""

    async def respell(scope: Scope, receive: Receive, send: Send) -> None:
        pairs = parse_qsl(scope.get("query_string", b"").decode(errors="replace"), keep_blank_values=True)
        spelt = [(_SHORT_NAMES.get(name, name.replace("-", "_")), value) for name, value in pairs]
        await app({**scope, "query_string": urlencode(spelt).encode()}, receive, send)

    return respell


api.add_middleware(_with_options_spellings)


@api.exception_handler(WickbenchError)
async def _refusal(request: Request, error: WickbenchError) -> JSONResponse:
    return JSONResponse({"detail": str(error)}, 400)


@api.exception_handler(RequestValidationError)
async def _wrong_argument(request: Request, error: RequestValidationError) -> JSONResponse:
    causes = []
    for each in error.errors():
        cause = "there is no such argument" if each["type"] == "extra_forbidden" else each["msg"].lower()
        causes.append(f"{each['loc'][1]}: {cause.removeprefix('value error, ')}")
    return JSONResponse({"detail": "; ".join(causes)}, 422)


@api.get("/v1/health")
async def health() -> dict[str, str]:
    """Tell whether the database is ready, or still being prepared."""
    if not exchange.is_ready():
        return {"status": "preparing"}
    return await exchange.ask(lambda database: {"status": "ready", "edition": str(database.edition())})


@api.get("/docs", include_in_schema=False)
def documentation() -> HTMLResponse:
    template = (files("wickbench.service") / "templates" / "routes.html").read_text(encoding="utf-8")
    return HTMLResponse(Environment(autoescape=True).from_string(template).render(api.openapi()))
