"""Sources whose columns come typed: DataFrames and Parquet."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from epicore.dataset import limits
from epicore.dataset.categories import whole_type
from epicore.dataset.column import Column
from epicore.errors import InputError
from epicore.io import stored_dates
from epicore.io.file_kinds import DAMAGED
from epicore.io.raw_table import Sheet, Texts, as_text, check_shape, texts_of
from epicore.io.read_options import ReadOptions
from epicore.io.statistical.long_identifiers import kept_distinct
from epicore.messages import Message, msg

_EXACT_INTEGERS = 2**53
_TEXTS = (pa.string(), pa.large_string(), pa.binary(), pa.large_binary())
_A_FRAME = msg("a DataFrame")


def read_frame(frame: pd.DataFrame, options: ReadOptions, kind: Message = _A_FRAME) -> Sheet:
    check_shape(0, frame.shape[1])
    named = [
        (name, frame.index.get_level_values(at).to_series())
        for at, name in enumerate(frame.index.names)
        if name is not None and name not in frame.columns
    ]
    named += [(name, frame.iloc[:, at]) for at, name in enumerate(frame.columns)]
    names = [
        " ".join(map(as_text, name)) if isinstance(name, tuple) else as_text(name)
        for name, _ in named
    ]
    return Sheet(
        names,
        [column_of(series, name) for name, (_, series) in zip(names, named, strict=True)],
        range(1, len(frame) + 1),
        replace(options, sheet=None, separator=None, header=None),
        [kind],
        is_laid_out=False,
    )


def column_of(series: pd.Series, name: str) -> Texts | Column:
    dtype = series.dtype
    if isinstance(dtype, pd.CategoricalDtype):
        return _factor(series)
    if dtype.kind in "Mm":
        return stored_dates.of_series(series, name)
    if dtype.kind not in "biuf":
        return stored_dates.of_cells(series if dtype == "str" else kept_distinct(series), name)
    if dtype.kind in "iu" and ((series >= _EXACT_INTEGERS) | (series <= -_EXACT_INTEGERS)).any():
        return texts_of(series)
    if dtype.kind != "f" and not series.hasnans:
        largest = max(int(series.max()), -int(series.min())) if len(series) else 0
        return Column("", series.to_numpy(whole_type(largest), copy=True))
    numbers = series.to_numpy(np.float64, na_value=np.nan, copy=True)
    if np.isinf(numbers).any():
        return texts_of(series)
    if getattr(dtype, "itemsize", 8) < 8 and dtype.kind == "f":
        # A single-precision 0.1 must equal the 0.1 that a user types.
        values, places = np.unique(numbers.astype(np.float32), return_inverse=True)
        numbers = values.astype(str).astype(np.float64)[places]
    return Column("", numbers)


def _factor(series: pd.Series) -> Texts | Column:
    values = kept_distinct(series.cat.categories.to_series())
    labels = [as_text(value) for value in values]
    if series.cat.ordered and values.dtype.kind not in "biufc" and len(set(labels)) == len(labels):
        kind = pd.CategoricalDtype(labels, ordered=True)
        return Column("", pd.Categorical.from_codes(series.cat.codes, dtype=kind))
    cells = texts_of(series.cat.rename_categories(pd.Index(values)))
    return cells if series.cat.ordered else replace(cells, levels=tuple(labels))


def read_parquet(content: bytes, options: ReadOptions) -> Sheet:
    from pyarrow import parquet

    try:
        about = parquet.read_metadata(pa.BufferReader(content))
        check_shape(about.num_rows, about.num_columns)
        fields = parquet.read_schema(pa.BufferReader(content))
        texts = [field.name for field in fields if field.type in _TEXTS]
        file = parquet.ParquetFile(pa.BufferReader(content), read_dictionary=texts)
        _check_unpacked_size(file)
        table = file.read()
        # With a missing value, plain pandas would round long identifiers to floats.
        frame = table.to_pandas(
            types_mapper={pa.int64(): pd.Int64Dtype(), pa.uint64(): pd.UInt64Dtype()}.get,
            date_as_object=False,
        )
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, KeyError, TypeError, OverflowError):
        raise InputError(DAMAGED) from None
    sheet = read_frame(frame, options, msg("a Parquet file"))
    # Plain text was read as categories only to save memory, so it has no levels of its own.
    sheet.columns = [
        replace(column, levels=()) if name in texts and isinstance(column, Texts) else column
        for name, column in zip(sheet.names, sheet.columns, strict=True)
    ]
    return sheet


def _check_unpacked_size(file: Any) -> None:
    """The sizes that the file states are of encoded values, in which a long run takes no room."""
    about, fields = file.metadata, file.schema_arrow
    groups = [about.row_group(at) for at in range(about.num_row_groups)]
    widths = {at: _width(field.type) for at, field in enumerate(fields)}
    size = about.num_rows * sum(widths.values())
    stated = sum(group.total_byte_size for group in groups)
    values = sum(g.column(at).num_values for g in groups for at in range(g.num_columns))
    if max(size, stated) > limits.FILE_BYTES or values > limits.CELLS:
        raise limits.past_once_unpacked()
    # Lists and the like show their size only as they are read.
    if varied := [fields[at].name for at, width in widths.items() if not width]:
        for batch in file.iter_batches(256, columns=varied):
            if (size := size + batch.nbytes) > limits.FILE_BYTES:
                raise limits.past_once_unpacked()


def _width(kind: Any) -> int:
    """The bytes that each value takes in memory, or 0 if they vary."""
    try:
        return max(int(kind.bit_width) // 8, 1)
    except ValueError:
        return 0
