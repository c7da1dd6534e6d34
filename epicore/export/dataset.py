"""Prepared data as a file."""

import io

import numpy as np
import pyarrow as pa

from epicore.dataset.dataset import Dataset
from epicore.io.formula_guard import with_guard


def dataset_csv(data: Dataset, *, labels: bool) -> bytes:
    """With `labels`, value labels replace their codes."""
    from pyarrow import csv

    columns = []
    for column in data.variables.values():
        if column.is_text or (labels and column.value_labels):
            found = column.categories
            # Numbers that share a column with a word must stay numbers, negative ones too.
            is_number = ~np.isnan(found.numbers) & column.is_text
            texts = [
                text if number else with_guard(text)
                for text, number in zip(found.labels(), is_number, strict=True)
            ]
            columns.append(
                pa.array(texts, pa.string()).take(pa.array(found.codes, mask=found.codes < 0))
            )
        else:
            columns.append(pa.array(column.cells, from_pandas=True))
    file = io.BytesIO()
    file.write("\ufeff".encode())
    csv.write_csv(pa.table(columns, names=list(map(with_guard, data.columns))), file)
    return file.getvalue()
