"""A logistic model of a million rows, beside R's glm. It needs Rscript."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from benchmarks.measuring import in_new_process
from scipy import special

ROWS, ROUNDS = 10**6, 3
NUMBERS = ("age", "bmi", "pressure")
# With the constant, 14 coefficients. The numbers make every row different, so none are added up.
CATEGORIES = {"exposed": 2, "sex": 2, "smoking": 3, "region": 4, "income": 4}
IN_R = """
people <- read.csv(commandArgs(TRUE)[1], colClasses = c({classes}))
invisible(gc())
took <- system.time(fit <- summary(glm(case ~ ., binomial, people)))[["elapsed"]]
peak <- grep("VmHWM", readLines("/proc/self/status"), value = TRUE)
cat(took, as.numeric(gsub("[^0-9]", "", peak)) / 1024)
"""


def write_people(path):
    rng = np.random.default_rng(0)
    people = {name: rng.integers(0, count, ROWS) for name, count in CATEGORIES.items()}
    people |= {name: rng.normal(50, 10, ROWS).round(3) for name in NUMBERS}
    risk = special.expit(0.5 * people["exposed"] + 0.03 * people["age"] - 3)
    people |= {"case": rng.binomial(1, risk)}
    pd.DataFrame(people).to_csv(path, index=False)


def in_r(path):
    script = IN_R.format(classes=", ".join(f'{name} = "factor"' for name in CATEGORIES))
    path.with_suffix(".R").write_text(script, encoding="utf-8")
    printed = subprocess.check_output(["Rscript", path.with_suffix(".R"), path], text=True)
    return [float(each) for each in printed.split()]


def in_ours(path, terms, step=""):
    """The whole result is timed: the model, each term's crude model, and the tests."""
    setup = f"import epicore; people = epicore.prepare(epicore.read({str(path)!r}), {step!r})"
    return in_new_process(
        setup, f"assert epicore.logistic(people, 'case', {terms!r}).r['converged']"
    )


def main(rounds=ROUNDS):
    if not shutil.which("Rscript"):
        raise SystemExit("Rscript was not found. Install R to compare with it.")
    terms = " ".join([*(f"i.{name}" for name in CATEGORIES), *NUMBERS])
    with tempfile.TemporaryDirectory() as folder:
        write_people(path := Path(folder, "people.csv"))
        turns = [(in_r(path), in_ours(path, terms)) for _ in range(rounds)]
        (their_time, their_peak), (time, peak) = np.median(turns, axis=0)
        print(
            f"14 coefficients: {time:.2f} s, {time / their_time:.2f} of R's time (target 0.33); "
            f"peak {peak:.0f} MB, {peak / their_peak:.2f} of R's (target 0.6)"
        )
        step = "generate centre = floor(87 * (bmi - floor(bmi)))"
        time, peak = in_ours(path, f"{terms} i.centre", step)
        print(f"100 coefficients: {time:.1f} s; peak {peak:.0f} MB")


if __name__ == "__main__":
    main()
