"""How a page describes itself, for the menu, Home and the search."""

from enum import Enum
from typing import NamedTuple

from epicore.messages import Message, Text, msg


class Section(Enum):
    """The parts of the menu, in order, with their headings."""

    TOP = ""
    TABLES = msg("Tables for epidemiologists")
    PLANNING = msg("Power and sample size")
    DESCRIBING = msg("Describe")
    FURTHER = msg("Outbreaks and rates")
    CHECKING = msg("Adjust and check")


class Study(Enum):
    """The answers to Home's question, in order."""

    COHORT = msg("A cohort or a trial")
    CASE_CONTROL = msg("A case–control study")
    OUTBREAK = msg("An outbreak")
    DESCRIPTION = msg("I want to describe my data")
    POPULATIONS = msg("Rates in populations")
    PLANNED = msg("One that I am planning")
    CHECKED = msg("One whose result I want to check")
    FROM_FILE = msg("I will start from my file")


class Page(NamedTuple):
    """Its script is `<address>_page.py`, in the folder that declares it."""

    # Addresses are public, and must keep working.
    address: str
    title: Message
    section: Section
    position: int
    # Where Home offers it, and in which words.
    study: Study | None = None
    answer: Text = ""
    search_words: Text = ""
