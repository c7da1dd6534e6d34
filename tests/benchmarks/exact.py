"""Exact inference, beside R and scipy. Every call is timed whole, from counts to Result."""

import shutil
import subprocess

import numpy as np
from benchmarks.measuring import in_new_process, seconds
from scipy.stats.contingency import odds_ratio
from support import weighted

import epicore

SETS = """
import epicore, numpy as np, pandas as pd
rows = np.arange(500_000)
case = rows % 5 == 0
exposed = np.random.default_rng(0).random(len(rows)) < np.where(case, 0.4, 0.3)
data = pd.DataFrame({"set": rows // 5, "case": case, "exposed": exposed})
"""


def seconds_in_r(call):
    script = f'cat(median(replicate(3, system.time({call})[["elapsed"]])))'
    return float(subprocess.check_output(["Rscript", "-"], input=script, text=True))


def beside(name, work, peer, time_peer):
    """They take turns, so that both meet the same load."""
    if peer == "R" and not shutil.which("Rscript"):
        print(f"{name}: {seconds(work, 21) * 1000:.1f} ms; R is not installed")
        return
    rounds = [(seconds(work, 21), time_peer()) for _ in range(7)]
    ours, theirs = np.median(rounds, axis=0)
    print(
        f"{name}: {ours * 1000:.1f} ms, {peer} {theirs * 1000:.0f} ms, {theirs / ours:.0f} times "
        "as fast"
    )


def main():
    beside(
        "One table",
        lambda: epicore.run("cci 60000 40000 450000 550000, exact"),
        "R",
        lambda: seconds_in_r("fisher.test(matrix(c(60000, 40000, 450000, 550000), 2))"),
    )

    tables = np.random.default_rng(0).multinomial(1000, [0.27, 0.23, 0.23, 0.27], 200)
    data, counts = weighted(tables), ",\n".join(map(str, tables.ravel()))
    beside(
        "200 strata",
        lambda: epicore.run("cc case exposed [fw=n], by(stratum) exact", data),
        "R",
        lambda: seconds_in_r(f"mantelhaen.test(array(c({counts}), c(2, 2, 200)), exact=TRUE)"),
    )

    beside(
        "11,000 subjects",
        lambda: epicore.cci(600, 400, 4500, 5500),
        "scipy",
        lambda: seconds(lambda: odds_ratio([[600, 400], [4500, 5500]]).confidence_interval(), 3),
    )

    for name, setup, work in (
        ("A billion subjects", "import epicore", "epicore.cci(26e7, 24e7, 25e7, 25e7, exact=True)"),
        ("100,000 sets, exact", SETS, "epicore.run('cc case exposed, by(set) exact', data)"),
        ("100,000 sets, mhodds", SETS, "epicore.run('mhodds case exposed set', data)"),
    ):
        took, peak = in_new_process(setup, work)
        print(f"{name}: {took:.2f} s, peak {peak:.0f} MB")


if __name__ == "__main__":
    main()
