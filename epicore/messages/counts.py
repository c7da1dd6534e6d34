"""Counts with their nouns, for a sentence that holds more than one of them."""

from typing import SupportsFloat

from epicore.messages.message import Message, msg, plural


def row_count(count: SupportsFloat) -> Message:
    return plural("{count} row", "{count} rows", count)


def column_count(count: SupportsFloat) -> Message:
    return plural("{count} column", "{count} columns", count)


def person_count(count: SupportsFloat) -> Message:
    return plural("{count} person", "{count} people", count)


def case_count(count: SupportsFloat) -> Message:
    return plural("{count} case", "{count} cases", count)


def event_count(count: SupportsFloat) -> Message:
    return plural("{count} event", "{count} events", count)


def cut_short(shown: int, total: int) -> Message:
    return msg("The first {shown} of {total} rows are shown.", shown=shown, total=total)
