"""The notes that could change a reader's decision."""


class Caution(str):
    """A note that stands above the tables. In every other way it is a note like the rest."""
