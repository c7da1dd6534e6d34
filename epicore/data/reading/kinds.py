"""Telling the kind of a file from its first bytes."""

import io
import re
import zipfile

from epicore.errors import InputError

_SIGNATURES = {
    b"PAR1": "parquet",
    b"<stata_dta>": "dta",
    b"$FL2": "sav",
    b"$FL3": "sav",
    b"HEADER RECORD*******LIB": "xpt",
    b"\0" * 12 + b"\xc2\xea\x81\x60": "sas7bdat",
}
_NOT_TABLES = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"{\\rtf": "a word-processor document",
    b"\x1f\x8b": "a compressed archive; unpack it first",
    b"7z\xbc\xaf": "a compressed archive; unpack it first",
    b"Rar!": "a compressed archive; unpack it first",
    b"SQLite format": "a database",
}
_MARKUP = re.compile(
    rb"(\xef\xbb\xbf)?\s*(<(!doctype|html|\?xml|table)|\[\s*\{|\{\s*\")", re.IGNORECASE
)
_WHAT_OPENS = "Save the table as CSV or as an Excel workbook."
DAMAGED = "It is damaged, or was cut short. Save or download it again."
PROTECTED = "It is protected by a password. Save a copy without one."


def kind_of(content: bytes) -> str:
    if not content or (len(content) < 4096 and not content.strip(b" \t\r\n\xef\xbb\xbf\xff\xfe\0")):
        raise InputError("It is empty.")
    for signature, kind in _SIGNATURES.items():
        if content.startswith(signature):
            return kind
    for signature, what in _NOT_TABLES.items():
        if content.startswith(signature):
            raise InputError(f"It is {what}, not a table that can be opened. {_WHAT_OPENS}")
    if content.startswith(b"PK\x03\x04"):
        return _kind_of_archive(content)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise InputError(PROTECTED)
        return "xls"
    if content[8:17] == b"ENCRYPTED":
        raise InputError(PROTECTED)
    # Stata before version 13: a format number, a byte order, and a 1.
    if re.match(rb"[\x68-\x73][\x01\x02]\x01", content):
        return "dta"
    if _MARKUP.match(content[:1000]):
        raise InputError(
            f"It is a web page, XML or JSON, not a table that can be opened. {_WHAT_OPENS}"
        )
    return "text"


def _kind_of_archive(content: bytes) -> str:
    try:
        names = zipfile.ZipFile(io.BytesIO(content)).namelist()
    except (zipfile.BadZipFile, ValueError, OSError, NotImplementedError):
        raise InputError(DAMAGED) from None
    if any(name.lower().endswith("workbook.xml") for name in names):
        return "xlsx"
    if "content.xml" in names:
        return "ods"
    raise InputError(
        f"It is an archive or a document, not a table that can be opened. {_WHAT_OPENS}"
    )
