"""What to call the groups that some columns make."""

import math

from epicore.dataset.answer_words import as_yes_no
from epicore.dataset.ordering import as_number
from epicore.dataset.side_names import level_label, name_side, spelt_out
from epicore.dataset.strata import Strata
from epicore.messages import Message, Text, msg
from epicore.presentation.group_names import Group, GroupRole


def group_labels(groups: Strata) -> list[Text]:
    """A "Yes" or a "1" says nothing until its column is named with it."""
    if not groups.columns:
        return [msg("All")]
    labels = spelt_out(groups.labels)
    if len(groups.columns) > 1 or all(
        as_yes_no(each) is None and math.isnan(as_number(each)) for each in labels
    ):
        return list(labels)
    return [level_label(groups.title, label) for label in labels]


def among_group(groups: Strata, at: int) -> Message:
    """One of the groups of a single column in a sentence, by the user's phrase if there is one."""
    return Group(
        GroupRole.EXPOSED, name_side(groups.columns[0], groups.parts[0][at : at + 1])
    ).among
