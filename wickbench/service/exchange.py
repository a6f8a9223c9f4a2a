"""What every route needs: the database, a thread to work in, the request's body and the response."""

from collections.abc import Callable
from typing import TypeVar

from anyio import CapacityLimiter, to_thread
from fastapi import HTTPException, Request, Response

from wickbench import Database, WickbenchError
from wickbench.dashboard import jobs
from wickbench.questions import records
from wickbench.questions.records import Answer
from wickbench.service.arguments import Question

Result = TypeVar("Result")
# Each kind of work has threads of its own, so that slow requests hold up neither the pages nor the quick
# ones.
QUICK = CapacityLimiter(4)
SLOW = CapacityLimiter(2)
WRITING = CapacityLimiter(2)
MOST_NOTICE_CHARACTERS = 2_000


def is_ready() -> bool:
    return jobs.opening is not None and jobs.opening.has_ended.is_set()


async def ask(work: Callable[[Database], Result], threads: CapacityLimiter = QUICK) -> Result:
    if jobs.opening is None or not is_ready():
        raise HTTPException(503, "the database is being prepared", {"Retry-After": "30"})
    return await to_thread.run_sync(work, jobs.opening.result(), limiter=threads)


async def body(request: Request, most_bytes: int) -> bytes:
    too_large = HTTPException(413, f"the body may have {most_bytes >> 20} MiB at most")
    if int(request.headers.get("content-length", 0)) > most_bytes:
        raise too_large
    content = bytearray()
    async for chunk in request.stream():
        content += chunk
        if len(content) > most_bytes:
            raise too_large
    return bytes(content)


def _number(answer: Answer, field: str) -> str:
    if len(answer.records) != 1:
        raise WickbenchError(f"a bare number needs one record, and this answer has {len(answer.records)}")
    (record,) = records.plain(answer.records)
    numbers = [name for name, value in record.items() if isinstance(value, int | float)]
    if field not in numbers:
        why = record.get("verdict") or record.get("note") or f"choose a field from {', '.join(numbers)}"
        raise WickbenchError(f"the answer has no number for {field!r}; {why}")
    return repr(float(record[field]))


def response(answer: Answer, asked: Question, usual_field: str) -> Response:
    notice = "; ".join(answer.notices).encode("unicode_escape").decode()[:MOST_NOTICE_CHARACTERS].strip()
    headers = {"Wickbench-Notice": notice} if notice else {}
    if asked.format == "text":
        raise WickbenchError("the format text is for an equation's code")
    if asked.format == "number":
        return Response(_number(answer, asked.field or usual_field), 200, headers, "text/plain")
    if asked.format == "csv":
        return Response(records.as_csv(answer.records), 200, headers, "text/csv")
    return Response(records.as_json(answer.records), 200, headers, "application/json")
