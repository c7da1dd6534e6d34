"""From a large CSV file to a stratified result, beside a bare pandas.read_csv."""

import tempfile
from pathlib import Path

import numpy as np
import pyarrow as pa
from benchmarks.measuring import in_new_process, seconds
from pyarrow import compute, csv
from support import weighted

import epicore

# It uses the dates, and leaves the identifiers and the years unused.
COMMAND = 'cs case exposed if onset >= "2016-01-01", by(age sex)'


def write_line_list(path, rows):
    rng = np.random.default_rng(0)
    columns = {
        "id": np.arange(rows),
        "case": rng.integers(0, 2, rows),
        "exposed": rng.integers(0, 2, rows),
        "age": pa.array(["<45", "45-54", "55-64", "65+"]).take(rng.integers(0, 4, rows)),
        "sex": pa.array(["F", "M"]).take(rng.integers(0, 2, rows)),
        "years": rng.uniform(0, 20, rows).round(2),
        "onset": np.datetime64("2015-01-01") + rng.integers(0, 3650, rows).astype("m8[D]"),
        "sample": compute.binary_join_element_wise(
            "S", pa.array(rng.permutation(rows)).cast(pa.string()), ""
        ),
    }
    csv.write_csv(pa.table(columns), path, csv.WriteOptions(quoting_style="none"))
    return path


def in_turns(*jobs):
    """Each job's median seconds and megabytes. They alternate, so that both meet the same load."""
    rounds = [[in_new_process(*job) for job in jobs] for _ in range(7)]
    return np.median(rounds, axis=0)


def main():
    times = []
    with tempfile.TemporaryDirectory() as folder:
        for rows in (10**6, 10**7):
            path = write_line_list(Path(folder, "people.csv"), rows)
            size, name = path.stat().st_size / 1024**2, repr(str(path))
            (theirs, _), (ours, peak) = in_turns(
                ("import pandas", f"pandas.read_csv({name})"),
                ("import epicore", f"epicore.run({COMMAND!r}, {name})"),
            )
            times.append(ours)
            print(
                f"{rows:,} rows, {size:.0f} MB: {ours:.2f} s, {ours / theirs:.2f} times read_csv; "
                f"peak {peak:.0f} MB, {peak / size:.1f} times the file"
            )
    print(f"Ten times the rows cost {times[1] / times[0]:.1f} times as much")
    for command in ("cs", "cc"):
        times = []
        for strata in (10**4, 10**5):
            data = weighted(np.random.default_rng(0).integers(1, 40, (strata, 4)))
            text = f"{command} case exposed [fw=n], by(stratum)"
            times.append(seconds(lambda text=text, data=data: epicore.run(text, data), 3))
        print(
            f"{command}: 100,000 strata take {times[1]:.2f} s, {times[1] / times[0]:.1f} times "
            "what 10,000 do"
        )


if __name__ == "__main__":
    main()
