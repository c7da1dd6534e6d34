"""A calculator's numbers in an address: /cc?a=4&b=386&c=4&d=1250&level=90.

Links are public, and must keep working. A grid's columns repeat for each of its rows, and the
other parameters are the command's options.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from dashboard.widgets.components.grid import MOST_ROWS, Row
from dashboard.widgets.fields import Fields
from dashboard.widgets.text import problem
from epicore import InputError
from epicore.dataset import limits
from epicore.messages import msg
from epicore.syntax.declaration import Request, Syntax
from epicore.syntax.kinds import FLAG

# Servers refuse much longer addresses.
_LONGEST = 8000


@dataclass(frozen=True)
class Link:
    """The link that a calculator was last opened by, which may be none."""

    fields: Fields
    query: Mapping[str, list[str]]

    def rows(self, names: Sequence[str]) -> list[Row]:
        cells = zip_longest(*(self.query.get(name, ()) for name in names), fillvalue="")
        return [dict(zip(names, row, strict=True)) for row in cells][:MOST_ROWS]

    def preset(self, syntax: Syntax, *, without: Sequence[str] = ()) -> dict[str, Any]:
        preset = {}
        for name, option in syntax.declared.items():
            if name in self.query and name not in without:
                text = self.query[name][-1][: limits.COMMAND_CHARACTERS]
                try:
                    value = text != "0" if option.kind is FLAG else option.kind.read(text)
                    preset[name] = option.kind.check(value, option.label)
                except InputError as error:
                    problem(msg("Part of the link was passed over. {error}", error=error.message))
        return preset


def followed_link(page: str) -> Link:
    fields = Fields(f"{page}/calculator")
    query = {name: st.query_params.get_all(name) for name in st.query_params}
    # Streamlit goes on sending a link after components/visit.js has taken it out of the address.
    followed = (st.session_state.get("visit"), page, query)
    if query and st.session_state.get("followed") != followed:
        st.session_state["followed"] = followed
        fields.reset()
        fields.put("link", query)
        Fields(page).put("mode", True)
    return Link(fields, fields.get("link", {}))


def link_to(request: Request, rows: Sequence[Row] = (), without: Iterable[str] = ()) -> str:
    pairs = [pair for row in rows for pair in row.items()]
    for name, value in request.given.items():
        kind = request.syntax.declared[name].kind
        if name not in without:
            pairs.append((name, "1" if kind is FLAG else kind.write(value)))
    query = urlencode(pairs)
    return query if len(query) <= _LONGEST else ""
