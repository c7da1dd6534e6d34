"""Writes the gettext template of every marked message: python -m tools.extract_messages FILE."""

import sys
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import write_po

from epicore.io import samples

ROOT = Path(__file__).parents[1]
# Each function that marks a message, with the places of its context, singular and plural.
KEYWORDS = {"msg": None, "tr": None, "plural": (1, 2), "msg_in": ((1, "c"), 2)}


def source_files() -> list[Path]:
    return sorted(path for top in ("epicore", "dashboard") for path in (ROOT / top).rglob("*.py"))


def template() -> Catalog:
    """A comment that starts with "Translators:" goes with the message under it."""
    catalogue = Catalog(project="EpiTables", charset="utf-8")
    for path in source_files():
        found = extract_from_file("python", path, KEYWORDS, ["Translators:"])
        for line, message, comments, context in found:
            place = (path.relative_to(ROOT).as_posix(), line)
            catalogue.add(message, locations=[place], auto_comments=comments, context=context)
    for name, sample in samples.catalogue().items():
        for text in sample.texts:
            catalogue.add(text, locations=[(f"sample_data/{name}.toml", 1)])
    return catalogue


if __name__ == "__main__":
    with Path(sys.argv[1]).open("wb") as file:
        write_po(file, template(), include_lineno=False)
