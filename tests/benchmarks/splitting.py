"""A million people split into five-year bands of age, beside R's survival::survSplit."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from benchmarks.measuring import in_new_process

PEOPLE = 10**6
IN_R = """
library(survival)
people <- read.csv(commandArgs(TRUE)[1])
took <- system.time(
  pieces <- survSplit(Surv(entered, left, died) ~ ., people, cut = seq(5, 100, 5), episode = "band")
)[["elapsed"]]
cat(took, nrow(pieces))
"""
STEPS = "stset left, failure(died) enter(entered)\nstsplit band, at(5(5)100)"


def write_people(path):
    rng = np.random.default_rng(0)
    entered = rng.uniform(20, 70, PEOPLE).round(3)
    left = (entered + rng.uniform(0.1, 30, PEOPLE)).round(3)
    marks = {name: rng.integers(0, 2, PEOPLE) for name in ("died", "exposed", "sex")}
    pd.DataFrame({"entered": entered, "left": left, **marks}).to_csv(path, index=False)


def main():
    if not shutil.which("Rscript"):
        raise SystemExit("Rscript was not found. Install R to compare with it.")
    with tempfile.TemporaryDirectory() as folder:
        write_people(path := Path(folder, "people.csv"))
        path.with_suffix(".R").write_text(IN_R, encoding="utf-8")
        printed = subprocess.check_output(["Rscript", path.with_suffix(".R"), path], text=True)
        their_time, rows = map(float, printed.split())
        # Columns are copied when first used, so all are asked for, as R copies all.
        time, peak = in_new_process(
            f"import epicore; people = epicore.read({str(path)!r}); [*people.variables.values()]",
            f"pieces = epicore.prepare(people, {STEPS!r}); [*pieces.variables.values()]\n"
            f"assert len(pieces) == {rows}",
        )
    print(
        f"{rows:,.0f} pieces: {time:.2f} s, {time / their_time:.2f} of R's time (target 1); "
        f"peak {peak:.0f} MB"
    )


if __name__ == "__main__":
    main()
