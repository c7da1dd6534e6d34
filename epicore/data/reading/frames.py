"""Sources whose columns come typed: DataFrames, Parquet, and Stata, SPSS and SAS files."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from epicore.data import limits
from epicore.data.dataset import Column
from epicore.data.reading.encoding import mended
from epicore.data.reading.guarded import in_own_process
from epicore.data.reading.kinds import DAMAGED
from epicore.data.reading.options import ReadOptions
from epicore.data.reading.raw import Sheet, Texts, as_text, check_shape, texts_of
from epicore.errors import InputError, quoted

_PROGRAMS = {"dta": "Stata", "sav": "SPSS", "sas7bdat": "SAS", "xpt": "SAS transport"}
_EXACT_INTEGERS = 2**53


def read_frame(frame: pd.DataFrame, options: ReadOptions, kind: str = "a DataFrame") -> Sheet:
    check_shape(0, frame.shape[1])
    named = [
        (name, frame.index.get_level_values(at).to_series())
        for at, name in enumerate(frame.index.names)
        if name is not None and name not in frame.columns
    ]
    named += [(name, frame.iloc[:, at]) for at, name in enumerate(frame.columns)]
    return Sheet(
        [
            " ".join(map(as_text, name)) if isinstance(name, tuple) else as_text(name)
            for name, _ in named
        ],
        [_column(series) for _, series in named],
        range(1, len(frame) + 1),
        replace(options, sheet=None, separator=None, header=None),
        [kind],
        is_laid_out=False,
    )


def _column(series: pd.Series) -> Texts | Column:
    dtype = series.dtype
    if isinstance(dtype, pd.CategoricalDtype):
        labels = [as_text(value) for value in dtype.categories]
        if (
            dtype.ordered
            and not pd.api.types.is_numeric_dtype(dtype.categories)
            and len(set(labels)) == len(labels)
        ):
            kind = pd.CategoricalDtype(labels, ordered=True)
            return Column("", pd.Categorical.from_codes(series.cat.codes, dtype=kind))
        return texts_of(series)
    if dtype.kind not in "biuf":
        return texts_of(series)
    if dtype.kind in "iu" and ((series >= _EXACT_INTEGERS) | (series <= -_EXACT_INTEGERS)).any():
        return texts_of(series)
    if dtype.kind != "f" and not series.hasnans:
        return Column("", series.to_numpy(np.int8 if dtype.kind == "b" else np.int64, copy=True))
    numbers = series.to_numpy(np.float64, na_value=np.nan, copy=True)
    if np.isinf(numbers).any():
        return texts_of(series)
    if getattr(dtype, "itemsize", 8) < 8 and dtype.kind == "f":
        # A single-precision 0.1 must equal the 0.1 that a user types.
        values, places = np.unique(numbers.astype(np.float32), return_inverse=True)
        numbers = values.astype(str).astype(np.float64)[places]
    return Column("", numbers)


def read_parquet(content: bytes, options: ReadOptions) -> Sheet:
    from pyarrow import parquet

    try:
        about = parquet.read_metadata(pa.BufferReader(content))
        check_shape(about.num_rows, about.num_columns)
        if (
            sum(about.row_group(at).total_byte_size for at in range(about.num_row_groups))
            > limits.FILE_BYTES
        ):
            raise InputError(
                f"Once unpacked it is past the limit of {limits.FILE_BYTES // 1024**2} MB. "
                f"{limits.LARGER_STUDIES}"
            )
        texts = [
            field.name
            for field in about.schema.to_arrow_schema()
            if field.type in (pa.string(), pa.large_string())
        ]
        table = parquet.ParquetFile(pa.BufferReader(content), read_dictionary=texts).read()
        # With a missing value, plain pandas would round long identifiers to floats.
        frame = table.to_pandas(
            types_mapper={pa.int64(): pd.Int64Dtype(), pa.uint64(): pd.UInt64Dtype()}.get
        )
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, KeyError, TypeError):
        raise InputError(DAMAGED) from None
    return read_frame(frame, options, "a Parquet file")


def read_statistical(content: bytes, kind: str, options: ReadOptions) -> Sheet:
    found = in_own_process(
        "statistical", content, kind, options.encoding, limits.COLUMNS, limits.CELLS
    )
    if found is None:
        raise InputError(DAMAGED)
    frame, about, seconds, is_raw = found
    check_shape(about.number_rows or 0, about.number_columns)
    single = [
        name
        for name, stored in about.readstat_variable_types.items()
        if stored == "float" and frame[name].dtype.kind == "f"
    ]
    frame = frame.astype(dict.fromkeys(single, np.float32))
    if is_raw:
        frame = _decoded(frame, about)
    sheet = read_frame(frame, options, f"a {_PROGRAMS[kind]} file")
    if is_raw:
        sheet.notes.append(
            "Some of the file's text is not in the encoding that it should be, and was read as "
            "cp1252. Check letters with accents."
        )
    for at, name in enumerate(frame.columns):
        column, labels = sheet.columns[at], about.variable_value_labels.get(name, {})
        codes = {float(code): text for code, text in labels.items() if not isinstance(code, str)}
        if at in seconds and _is_duration(seconds[at], about.original_variable_types.get(name)):
            note = f"{quoted(name)} holds durations, which were read as hours."
            column = Column("", seconds[at].to_numpy(np.float64) / 3600, notes=(note,))
        elif isinstance(column, Column):
            column = replace(column, value_labels=codes)
        elif codes:
            # Whole numbers with missing values arrive as objects.
            column = (
                Column("", frame[name].to_numpy(np.float64, na_value=np.nan), value_labels=codes)
                if pd.api.types.infer_dtype(frame[name])
                in ("integer", "mixed-integer-float", "floating")
                else column
            )
        elif labels:
            column = texts_of(frame[name].replace(labels))
        sheet.columns[at] = replace(column, label=about.column_names_to_labels.get(name) or "")
    return sheet


def _is_duration(seconds: pd.Series, form: str | None) -> bool:
    """Whether these cannot be times of day."""
    return (form or "").startswith("DTIME") or bool(((seconds < 0) | (seconds >= 86_400)).any())


def _decoded(frame: pd.DataFrame, about: Any) -> pd.DataFrame:
    """Text that came byte for byte, as UTF-8 wherever it is that. `about` is mended in place."""

    def decode(value: Any) -> Any:
        if isinstance(value, dict):
            return {decode(key): decode(each) for key, each in value.items()}
        if not isinstance(value, str) or value.isascii():
            return value
        return mended(value.encode("latin-1", "replace").decode(errors="surrogateescape"))

    for part in ("variable_value_labels", "column_names_to_labels", "original_variable_types"):
        setattr(about, part, decode(getattr(about, part)))
    return pd.DataFrame(
        {
            decode(name): cells.map(decode) if cells.dtype.kind == "O" else cells
            for name, cells in frame.items()
        }
    )
