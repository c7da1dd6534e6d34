"""The commands that change neither the data nor a result, and so can be passed over."""

import re

_ANY = ".*"
# For each, the text that may follow it.
_PASSED_OVER = dict.fromkeys(
    (
        *("cd", "pwd", "dir", "ls", "mkdir", "log", "cmdlog", "version", "more", "pause", "cls"),
        *("help", "search", "findit", "which", "ssc", "net", "compress", "format", "note", "notes"),
        *("browse", "edit", "list", "display", "inspect", "lookfor", "ds", "labelbook", "table"),
        *("tabstat", "graph", "twoway", "scatter", "line", "histogram", "kdensity", "qnorm"),
        *("export", "outsheet", "putexcel", "putdocx", "esttab", "etable", "numlabel"),
    ),
    _ANY,
) | {
    "set": r"(?!obs|level)\w+(\s+[^\s,]+)?(\s*,\s*perm\w*)?",
    "label": r"(data|list|dir)\b.*",
    "return": "li.*",
    "ereturn": "li.*",
    "matrix": r"(l|li|lis|list|drop)\b.*",
    "estimates": r"(t|ta|tab|table|stats|dir|replay)\b.*",
    "misstable": _ANY,
    "macro": r"(list|dir)\b.*",
    "program": r"drop\b.*",
    "clear": "(matrix|mata|results|programs)",
}
_MAKES_COLUMNS = re.compile(r",.*\b(g|ge|gen|gene|gener|genera|generat|generate)\s*\(")


def is_passed_over(name: str, text: str) -> bool:
    # An old form of table puts its results in place of the data.
    changes_data = _MAKES_COLUMNS.search(text) or (
        name == "table" and re.search(r"\breplace\b", text)
    )
    return (
        name in _PASSED_OVER
        and bool(re.fullmatch(_PASSED_OVER[name], text.strip()))
        and not changes_data
    )
