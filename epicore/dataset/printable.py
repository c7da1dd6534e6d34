"""Text that `print` can write. On Windows, output to a file or a pipe has only some 250 signs."""

import re
import sys

_SPELLINGS = {
    **dict.fromkeys("−–—", "-"),
    **dict.fromkeys("“”", '"'),
    **dict.fromkeys("‘’", "'"),
    **dict.fromkeys("\N{NO-BREAK SPACE}\N{THIN SPACE}\N{NARROW NO-BREAK SPACE}", " "),
    "≥": ">=",
    "≤": "<=",
    "≠": "!=",
    "≈": "~",
    "±": "+/-",
    "×": "x",
    "∞": "inf",
    "→": "->",
    "…": "...",
    "²": "2",
    "₀": "0",
    "₁": "1",
    "₂": "2",
    "χ": "chi",
    "α": "alpha",
    "β": "beta",
    "φ": "phi",
    "ψ": "psi",
    "κ": "kappa",
}


def printable(text: str) -> str:
    """Signs that standard output lacks are spelt out. Other letters are escaped, and not replaced
    by question marks, so that two labels can still be told apart.
    """
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    spelt = {
        ord(sign): _SPELLINGS.get(sign) or sign.encode("ascii", "backslashreplace").decode()
        for sign in set(text)
        if not sign.encode(encoding, "ignore")
    }

    def within_its_column(cell: re.Match[str]) -> str:
        words = cell[2].translate(spelt)
        return (cell[1][:1] + words).rjust(len(cell[0]))

    return re.sub(r"( *)([^ \n]+(?: [^ \n]+)*)", within_its_column, text) if spelt else text
