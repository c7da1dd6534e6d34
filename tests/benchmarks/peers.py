"""Cox and survey models beside R's, and a merge beside that of pandas. It needs Rscript."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from benchmarks.measuring import seconds

import epicore
from epicore.steps.registry import apply_step

ROWS = 500_000
TERMS = "exposed sex i.smoking i.region age bmi"
IN_R = """
suppressMessages({library(survival); library(survey)})
d <- read.csv(commandArgs(TRUE)[1])
terms <- ~ exposed + sex + factor(smoking) + factor(region) + age + bmi
design <- svydesign(~village, strata = ~stratum, weights = ~weight, data = d)
cat(system.time(coxph(update(terms, Surv(time, died) ~ .), d, ties = "breslow"))[["elapsed"]],
    system.time(svyglm(update(terms, died ~ .), design, family = quasibinomial))[["elapsed"]])
"""


def people(rows):
    rng = np.random.default_rng(0)
    counts = {"exposed": 2, "sex": 2, "smoking": 3, "region": 4, "village": 2000, "died": 2}
    frame = pd.DataFrame({name: rng.integers(0, count, rows) for name, count in counts.items()})
    frame = frame.assign(age=rng.normal(50, 10, rows), bmi=rng.normal(25, 4, rows))
    time = rng.exponential(np.exp(-0.5 * frame.exposed - 0.02 * frame.age))
    return frame.assign(
        time=np.ceil(1e4 * time), stratum=frame.village % 50, weight=rng.uniform(1, 9, rows)
    )


def timed(frame, step, command):
    data = epicore.prepare(frame, step)
    return seconds(lambda: epicore.run(command, data), 1)


def main():
    frame, cox = people(ROWS), ("stset time, failure(died)", f"stcox {TERMS}")
    with tempfile.TemporaryDirectory() as folder:
        frame.to_csv(path := Path(folder, "people.csv"), index=False)
        path.with_suffix(".R").write_text(IN_R, encoding="utf-8")
        in_r = subprocess.check_output(["Rscript", path.with_suffix(".R"), path], text=True).split()
    whole, quarter = timed(frame, *cox), timed(frame[: ROWS // 4], *cox)
    print(f"stcox: {whole:.2f} s, {whole / float(in_r[0]):.2f} of coxph's (target 0.5)")
    print(f"  four times the rows take {whole / quarter:.1f} times as long")
    survey = timed(
        frame, "svyset village [pw=weight], strata(stratum)", f"svy: logistic died {TERMS}"
    )
    print(f"svy: logistic: {survey:.2f} s, {survey / float(in_r[1]):.2f} of svyglm's (target 0.33)")
    own = people(2 * ROWS).assign(id=np.arange(2 * ROWS))
    other = own[["id", "age"]].sample(frac=0.9, random_state=0).rename(columns={"age": "titre"})
    data, table = epicore.read(own), epicore.read(other)
    ours = seconds(lambda: apply_step("merge", "1:1 id using lab", data, lambda *_: table), 3)
    theirs = seconds(lambda: own.merge(other, "outer", on="id", indicator=True), 3)
    print(f"merge: {ours:.2f} s, {ours / theirs:.2f} of pandas.merge's (target 2)")


if __name__ == "__main__":
    main()
