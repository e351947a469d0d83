"""python -m tests.benchmarks [WORD ...]: costs in yardsticks, of all jobs or those with a word.

Each job runs in a process of its own, and is divided by the yardsticks just before and after it.
"""

import json
import resource
import statistics
import subprocess
import sys
import time

import numpy as np

from tests.benchmarks.jobs import JOBS


def yardstick():
    """The CPU seconds of a fixed NumPy loop."""
    start, x = time.process_time(), np.arange(2**20) * 1e-3
    for i in range(40):
        np.fft.irfft(np.fft.rfft(np.sin(x + i)))
    return time.process_time() - start


def in_child(*words):
    done = subprocess.run(
        [sys.executable, "-m", "tests.benchmarks", "--child", *words],
        capture_output=True,
        text=True,
    )
    if done.returncode:
        sys.exit(done.stderr)
    return json.loads(done.stdout)


def main(words):
    sticks, found, baselines = [in_child("yardstick")["value"]], {}, {}
    for name in (name for name in JOBS if not words or any(word in name for word in words)):
        found[name] = in_child(name)
        print(f"{name}: {found[name]['value']:.3g} {JOBS[name].unit or 's'}", file=sys.stderr)
        if JOBS[name].baseline:
            baselines[name] = in_child(name, "baseline")["value"]
        sticks.append(in_child("yardstick")["value"])
        found[name]["yardstick"] = statistics.mean(sticks[-2:])
    stick = statistics.median(sticks)
    print(f"One yardstick: {stick:.2f} s ({min(sticks):.2f} to {max(sticks):.2f} s).\n")
    print("| job | measured | target | peak memory (MB) |\n| --- | ---: | ---: | ---: |")
    for name, result in found.items():
        job = JOBS[name]
        value = result["value"] / (1 if job.unit else result["yardstick"])
        memory = f"{result['memory']:.0f}" if job.memory else ""
        print(f"| {name} | {value:.3g} {job.unit or 'yardsticks'} | {job.target} | {memory} |")
    if baselines:
        print("\n| job | beside | its yardsticks | times ours |\n| --- | --- | ---: | ---: |")
        for name, baseline in baselines.items():
            units = found[name]["yardstick"], found[name]["value"]
            figures = (float(f"{baseline / unit:.3g}") for unit in units)
            print(f"| {name} | {JOBS[name].rival} | {' | '.join(f'{n:,.10g}' for n in figures)} |")


def child(name, which="measure"):
    value = yardstick() if name == "yardstick" else getattr(JOBS[name], which)()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(
        json.dumps({"value": value, "memory": peak / 2 ** (20 if sys.platform == "darwin" else 10)})
    )


if __name__ == "__main__":
    if sys.argv[1:2] == ["--child"]:
        child(*sys.argv[2:])
    else:
        main(sys.argv[1:])
