"""The routes that anybody may ask. Each is its command."""

from collections.abc import Callable
from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response

from wickbench import Database, File, WickbenchError
from wickbench.questions import of_fluids, of_pipes
from wickbench.questions.records import Answer, Records
from wickbench.service import arguments, exchange
from wickbench.service.exchange import SLOW, ask, response
from wickbench.support.errors import require_choice

router = APIRouter()
MOST_DEVICE_BYTES = 2**20
MOST_ROWS = 200_000
_DEVICE_FILE = {"requestBody": {"content": {"application/toml": {"schema": {"type": "string"}}}}}


@router.get("/predict")
async def predict(asked: Annotated[arguments.Predict, Query()]) -> Response:
    """Give a property's value, with its 95% interval."""

    def work(database: Database) -> Response:
        state = (asked.fluid, asked.property, asked.T, asked.P)
        answer = of_fluids.predict(database, *state, asked.method, asked.inputs, asked.constant, asked.known)
        return response(answer, asked, "value")

    return await ask(work)


@router.get("/merit")
async def merit(asked: Annotated[arguments.Merit, Query()]) -> Response:
    """Give a fluid's figures of merit. The bare number is the liquid's."""

    def work(database: Database) -> Response:
        answer = of_fluids.merit(database, asked.fluid, asked.T, asked.P, asked.inputs, asked.constant)
        if asked.format == "number":
            answer = answer._replace(records=[each for each in answer.records if each["kind"] == "liquid"])
        return response(answer, asked, "value")

    return await ask(work)


@router.get("/recommend")
async def recommend(asked: Annotated[arguments.Recommend, Query()]) -> Response:
    """Name the correlations to use, for a fluid or a class."""

    def work(database: Database) -> Response:
        subject = (asked.fluid, asked.fluid_class, asked.T, asked.property, asked.band)
        records = of_fluids.recommend(database, *subject, asked.inputs, asked.published, asked.ranked)
        return response(Answer(records), asked, "error_pct")

    return await ask(work, SLOW)


@router.get("/equation")
async def equation(asked: Annotated[arguments.Equation, Query()]) -> Response:
    """Write the properties of a fluid, or of a class, as equations."""

    def work(database: Database) -> Response:
        subject = (asked.fluid, asked.property, asked.T, asked.fluid_class, asked.method)
        found = of_fluids.equation(
            database, *subject, asked.inputs, asked.constant, asked.published, asked.language
        )
        if asked.format == "text":
            return Response(found.code, media_type="text/plain")
        return response(Answer(found.table.to_dict("records"), found.left_out), asked, "")

    return await ask(work, SLOW)


@router.get("/data")
async def data(asked: Annotated[arguments.Data, Query()]) -> Response:
    """List stored points with their source and flags."""

    def work(database: Database) -> Response:
        points = database.data(asked.fluid, asked.property, source=asked.source, evidence=asked.evidence)
        if len(points) > MOST_ROWS:
            raise WickbenchError(f"an answer has {MOST_ROWS:,} points at most; name a fluid or a property")
        return response(Answer(points.to_dict("records")), asked, "value")

    return await ask(work, SLOW)


async def _of_a_pipe(
    request: Request, asked: arguments.OfAPipe, question: Callable[..., Records], usual_field: str
) -> Response:
    content = await exchange.body(request, MOST_DEVICE_BYTES)
    if bool(content) == bool(asked.device):
        raise WickbenchError("give either device, a stored name, or a device file as the body")
    given: dict[str, Any] = asked.model_dump()
    given["temperature"] = given.get("T")

    def work(database: Database) -> Response:
        pipes = database.heat_pipes()
        if asked.device:  # any other text would be taken for a path on the server
            require_choice("device", asked.device, list(pipes.devices().device))
        device = asked.device or File("body.toml", content)
        return response(Answer(question(pipes, device, given)), asked, usual_field)

    return await ask(work, SLOW)


@router.post("/qmax", openapi_extra=_DEVICE_FILE)
@router.get("/qmax")
async def qmax(request: Request, asked: Annotated[arguments.Qmax, Query()]) -> Response:
    """Give Q_max with its interval and the safe load."""
    return await _of_a_pipe(request, asked, of_pipes.qmax, "q_W")


@router.post("/operate", openapi_extra=_DEVICE_FILE)
@router.get("/operate")
async def operate(request: Request, asked: Annotated[arguments.Operate, Query()]) -> Response:
    """Give the source's temperature for a load and a sink, and the chance that the pipes work."""
    return await _of_a_pipe(request, asked, of_pipes.operate, "source_K")
