"""The full name of the command that a line starts with."""

import re

from epicore.analyses.registry import COMMANDS
from epicore.syntax.scanner import QUOTED, split_at_comma


def _spellings(*marked: str) -> dict[str, str]:
    """In "gen|erate", the bar follows the shortest spelling that Stata takes."""
    found: dict[str, str] = {}
    for each in marked:
        name = each.replace("|", "")
        found |= {name[:end]: name for end in range(each.index("|"), len(name) + 1)}
    return found


_NAMES = _spellings(
    *("g|enerate", "ren|ame", "la|bel", "en|code", "sysuse|", "u|se", "sa|ve", "so|rt", "inp|ut"),
    *("cap|ture", "qui|etly", "n|oisily", "bys|ort", "forv|alues", "loc|al", "gl|obal", "e|xit"),
    *("est|imates", "br|owse", "ed|it", "l|ist", "di|splay", "gr|aph", "tw|oway", "sc|atter"),
    *("hist|ogram", "h|elp", "form|at", "ins|pect", "ret|urn", "eret|urn", "mat|rix", "vers|ion"),
    *("ta|bulate", "su|mmarize", "d|escribe", "cou|nt", "se|t", "ma|cro"),
)
_NAMES |= {each: name for name, command in COMMANDS.items() for each in (name, *command.aliases)}
_SURVEY = re.compile(rf"svy(?: +lin\w*)?\s*(?:,((?:{QUOTED}|[^:])*))?:\s*(.*)", re.DOTALL)
_WORDS = re.compile(r"(\w*)(\s+\w+\b)?")


def split_command(line: str) -> tuple[str, str]:
    """The command's full name, and the text after it."""
    if survey := _SURVEY.fullmatch(line):
        name, text = split_command(survey[2])
        head, options = split_at_comma(text)
        options = " ".join(filter(None, [(survey[1] or "").strip(), options.strip()]))
        return _NAMES.get(f"svy: {name}", f"svy: {name}"), f"{head}, {options}" if options else head
    match = _WORDS.match(line)
    assert match is not None
    first = _NAMES.get(match[1], match[1])
    if match[2] and (pair := f"{first} {match[2].strip()}") in _NAMES:
        return _NAMES[pair], line[match.end() :]
    return first, line[match.end(1) :]
