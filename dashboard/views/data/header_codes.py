"""Value labels that are written in a column's name, as in Sex (1=M, 2=F)."""

import re

from dashboard.widgets.forms.variable_settings import free_label_set
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.messages import Text, listed, quoted
from epicore.syntax.scanner import quote, write_name

_PAIR = re.compile(r"(\d+)\s*=\s*([^\d,;/=)\]][^,;/=)\]]*?)\s*(?=[,;/)\]]|\s\d+\s*=|$)")


def labelling(data: Dataset, column: Column) -> tuple[Text, str]:
    """The labels as they are written and the commands that give them, if they cover every code."""
    pairs = dict(_PAIR.findall(column.name))
    if len(pairs) < 2 or column.is_text or column.value_labels:
        return "", ""
    if not set(column.categories.numbers.tolist()) <= set(map(float, pairs)):
        return "", ""
    name, title = write_name(column.name), re.split(r"[(\[:]|\s\d", column.name)[0].strip()
    labels = free_label_set(data)
    written = " ".join(f"{code} {quote(text)}" for code, text in pairs.items())
    commands = [
        f"label define {labels} {written}",
        f"label values {name} {labels}",
        *[f"label variable {name} {quote(title)}"] * bool(title and not column.label),
    ]
    return listed(map(quoted, pairs.values())), "\n".join(commands)
