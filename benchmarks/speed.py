"""Time the first compilation and one simulated hour of `jask`, and measure peak memory.

Usage: python benchmarks/speed.py
"""

import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time

import fowt_sim

# Simulated seconds for each CPU second on the same case; see docs/performance.md.
OPENFAST_SPEED = 15.5
LEAST_RATIO, MOST_MEGABYTES, MOST_COMPILE_SECONDS = 100, 1000, 90
SHORT_RUN = "import fowt_sim as f; f.simulate(f.load_scenario('jask', {'duration': 1}))"


def start_up_seconds() -> tuple[float, float]:
    """A new process with an empty cache, and another with the cache that the first left."""
    seconds = []
    with tempfile.TemporaryDirectory() as cache:
        for _ in range(2):
            start = time.perf_counter()
            environment = os.environ | {"FOWT_SIM_CACHE": cache}
            subprocess.run([sys.executable, "-c", SHORT_RUN], env=environment, check=True)
            seconds.append(time.perf_counter() - start)
    return seconds[0], seconds[1]


def hour_seconds(overrides: dict[str, object], repeats: int = 5) -> float:
    """The median CPU time, with the files, the waves, the statics and the transient."""
    seconds = []
    for _ in range(repeats + 1):
        start = time.process_time()
        fowt_sim.simulate(fowt_sim.load_scenario("jask", overrides))
        seconds.append(time.process_time() - start)
    return statistics.median(seconds[1:])


def peak_megabytes(who: int = resource.RUSAGE_SELF) -> float:
    return resource.getrusage(who).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def main() -> None:
    cold, warm = start_up_seconds()
    hour = hour_seconds({})
    ratio = 3600 / hour / OPENFAST_SPEED
    memory = max(peak_megabytes(), peak_megabytes(resource.RUSAGE_CHILDREN))
    print(f"first run, compiling   {cold:6.1f} s (at most {MOST_COMPILE_SECONDS})")
    print(f"later start-up         {warm:6.1f} s")
    print(f"one hour of jask       {hour:6.2f} s, {3600 / hour:,.0f} times real time")
    print(f"against OpenFAST       {ratio:6.0f} times (at least {LEAST_RATIO})")
    print(f"peak memory            {memory:6.0f} MB (at most {MOST_MEGABYTES})")
    sys.exit(ratio < LEAST_RATIO or memory > MOST_MEGABYTES or cold > MOST_COMPILE_SECONDS)


if __name__ == "__main__":
    main()
