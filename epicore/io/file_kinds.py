"""Telling the kind of a file from its first bytes."""

import io
import re
import zipfile

from epicore.errors import InputError
from epicore.messages import msg

SUFFIXES = (
    *("csv", "tsv", "tab", "txt", "dat", "xlsx", "xlsm", "xls", "ods", "dta", "sav", "zsav", "por"),
    *("sas7bdat", "xpt", "parquet", "rds", "rda", "rdata", "zip", "gz", "bz2", "xz"),
)
_SIGNATURES = {
    b"\x1f\x8b": "gzip",
    b"\xfd7zXZ\0": "xz",
    b"PAR1": "parquet",
    b"<stata_dta>": "dta",
    b"$FL2": "sav",
    b"$FL3": "sav",
    b"HEADER RECORD*******LIB": "xpt",
    b"\0" * 12 + b"\xc2\xea\x81\x60": "sas7bdat",
}
_NOT_TABLES = {
    b"%PDF": msg("a PDF document"),
    b"\x89PNG": msg("a picture"),
    b"\xff\xd8\xff": msg("a picture"),
    b"GIF8": msg("a picture"),
    b"{\\rtf": msg("a word-processor document"),
    b"7z\xbc\xaf": msg("a compressed archive, which must be unpacked first"),
    b"Rar!": msg("a compressed archive, which must be unpacked first"),
    b"SQLite format": msg("a database"),
}
_MARKUP = re.compile(
    rb"(\xef\xbb\xbf)?\s*(<(!doctype|html|\?xml|table)|\[\s*\{|\{\s*\")", re.IGNORECASE
)
_PATTERNS = {
    rb"BZh[1-9]1AY&SY": "bzip2",
    rb"RD[XAB][23]\r?\n|X\n\0\0\0[\2\3]|B\n[\2\3]\0\0\0|A\r?\n[23]\r?\n\d{6}\r?\n\d{6}\s": "r",
    rb"(?s).{40}ASCII SPSS PORT FILE|(?s:.{400,500})SPSSPORT": "por",
}
# The number of fields, and then a line for each: its name, eight numbers and its question.
_REC = re.compile(rb" *\d+ +\d+[^\r\n]*\r?\n[^\r\n]{1,12}(?: +-?\d+){7,8}\b")
_EPI_INFO = msg(
    "In Epi Info, open Classic Analysis, Read the data, and Write (Export) them as CSV."
)
_EPIDATA = msg("In EpiData, choose Export, and the type CSV or Stata.")
WHAT_OPENS = msg("Save the table as CSV or as an Excel workbook.")
DAMAGED = msg("It is damaged, or was cut short. Save or download it again.")
PROTECTED = msg("It is protected by a password. Save a copy without one.")


def kind_of(content: bytes, name: str = "") -> str:
    if not content or (len(content) < 4096 and not content.strip(b" \t\r\n\xef\xbb\xbf\xff\xfe\0")):
        raise InputError(msg("It is empty."))
    for signature, kind in _SIGNATURES.items():
        if content.startswith(signature):
            return kind
    for pattern, kind in _PATTERNS.items():
        if re.match(pattern, content[:1000]):
            return kind
    _refuse_entry_programs(content[:2000], name.lower())
    for signature, what in _NOT_TABLES.items():
        if content.startswith(signature):
            raise InputError(
                msg(
                    "It is {what}, not a table that can be opened. {what_opens}",
                    what=what,
                    what_opens=WHAT_OPENS,
                )
            )
    if content.startswith(b"PK\x03\x04"):
        if name.lower().endswith(".epitables"):
            raise InputError(msg("It is a saved project, not a table. Open it as a project."))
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
            msg(
                "It is a web page, XML or JSON, not a table that can be opened. {what_opens}",
                what_opens=WHAT_OPENS,
            )
        )
    return "text"


def _refuse_entry_programs(start: bytes, name: str) -> None:
    if _REC.match(start) and (b"!" in start or len(start) == 2000):
        raise InputError(
            msg(
                "It is an Epi Info or EpiData .rec file. {epi_info} {epidata}",
                epi_info=_EPI_INFO,
                epidata=_EPIDATA,
            )
        )
    if re.search(rb"<EpiData\b", start) or (name.endswith(".epz") and b"\0" in start):
        raise InputError(msg("It is an EpiData project. {epidata}", epidata=_EPIDATA))
    if re.search(rb"<Project\b[^>]*(?i:epiVersion|location=)", start):
        raise InputError(
            msg(
                "It is an Epi Info project, whose data lie elsewhere. {epi_info}",
                epi_info=_EPI_INFO,
            )
        )
    if start[4:19] in (b"Standard Jet DB", b"Standard ACE DB"):
        raise InputError(
            msg(
                "It is an Access database, such as Epi Info keeps. {epi_info} In Access, export "
                "the table to Excel.",
                epi_info=_EPI_INFO,
            )
        )


def _kind_of_archive(content: bytes) -> str:
    try:
        names = zipfile.ZipFile(io.BytesIO(content)).namelist()
    except (zipfile.BadZipFile, ValueError, OSError, NotImplementedError):
        raise InputError(DAMAGED) from None
    if any(name.lower().endswith("workbook.xml") for name in names):
        return "xlsx"
    if "content.xml" in names:
        return "ods"
    return "zip"
