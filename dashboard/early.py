"""A calculator's new numbers, sent ahead of the page.

The browser takes several times as long to draw a Streamlit run as the server takes to work out a
table. So the grid also posts its rows here, and puts the reply in the place of the old answer. The
run that follows draws that place anew, and so has the last word.
"""

import asyncio
import json
import secrets
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any
from weakref import WeakValueDictionary

# From a grid's rows to HTML, which is empty if the answer must wait for the run.
Answer = Callable[[Any], str]
# As the ASGI standard has them.
Message = dict[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]
Server = Callable[[Message, Receive, Send], Awaitable[None]]

_PATH = "/early-answer"
_MOST_BYTES = 10_000
_HEADERS = [
    (b"content-type", b"text/plain; charset=utf-8"),
    (b"cache-control", b"no-store"),
    (b"x-early-answer", b"1"),
]
_ANSWERS: WeakValueDictionary[str, Answer] = WeakValueDictionary()


def replaceable(html: str, answer: Answer) -> str:
    """The HTML with a random key, which calls up `answer` for as long as the caller keeps that."""
    key = secrets.token_urlsafe(24)
    _ANSWERS[key] = answer
    return f'<div data-early="{key}">{html}</div>'


def with_early_answers(server: Server) -> Server:
    async def serve(scope: Message, receive: Receive, send: Send) -> None:
        if scope.get("method") != "POST" or not scope["path"].endswith(_PATH):
            return await server(scope, receive, send)
        body, has_more = b"", True
        while has_more and len(body) <= _MOST_BYTES:
            message = await receive()
            body, has_more = body + message.get("body", b""), message.get("more_body", False)
        html = await asyncio.to_thread(_reply, body) if len(body) <= _MOST_BYTES else ""
        await send({"type": "http.response.start", "status": 200, "headers": _HEADERS})
        await send({"type": "http.response.body", "body": html.encode(errors="replace")})

    return serve


def _reply(body: bytes) -> str:
    asked = None
    with suppress(ValueError, RecursionError):
        asked = json.loads(body)
    match asked:
        case {"key": str(key), "rows": rows} if answer := _ANSWERS.get(key):
            return answer(rows)
    return ""
