"""The sizes past which input is refused, before any costly work starts."""

from epicore.errors import InputError
from epicore.messages import msg, sentences

FILE_BYTES = 500 * 1024**2
COLUMNS = 2_000
# More would be past the limit on files even as the tersest text.
CELLS = FILE_BYTES // 2
SUBJECTS = 10**10
STRATA = 1_000_000
CATEGORIES = 500
POWER_ROWS = 10_000
POWER_GROUPS = 50
# Summed over the rows of a table of designs.
FISHER_POWER_SUBJECTS = 50_000
COMMAND_CHARACTERS = 10_000
NESTING = 50
SCRIPT_BYTES = 5 * 1024**2
# Cells in a sheet, which is held whole in memory while it is read.
SHEET_CELLS = 30_000_000

LARGER_STUDIES = msg(
    "Keep only the columns that you need, or give one row of counts for each group."
)


def past_once_unpacked() -> InputError:
    return InputError(
        sentences(
            msg("Once unpacked it is past the limit of {size} MB.", size=FILE_BYTES // 1024**2),
            LARGER_STUDIES,
        )
    )
