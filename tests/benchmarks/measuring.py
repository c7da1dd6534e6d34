"""The benchmarks report, and never pass or fail. docs/performance.md says how to run them."""

import statistics
import subprocess
import sys
import time


def seconds(work, repeats=5):
    """The median, after one call that loads whatever is loaded once."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def in_new_process(setup, work):
    """The seconds that the work takes, and the peak megabytes of the whole process."""
    script = f"""
import re, time
{setup}
start = time.perf_counter()
{work}
took = time.perf_counter() - start
print(took, int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024)
"""
    took, peak = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    return float(took), float(peak)
