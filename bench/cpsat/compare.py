"""Times the Go examples beside the same problems in CP-SAT, and prints a table.

From the project's root, with a Python that has OR-Tools:

    python bench/cpsat/compare.py minizinc-benchmarks/jobshop --threads 2

It ends with an error if the two solvers contradict each other.
"""

import argparse
import json
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import ortools
from ortools.sat.python import cp_model

import instances
import models

# No tuning has used these job shops, or this seed.
SHOPS, SEED = ["abz6", "la19", "orb04", "la37"], 100
WARDS = [(8, 14), (12, 21), (16, 28), (32, 28)]
CUSTOMERS = [8, 10, 12, 20]


@dataclass
class Case:
    example: str
    name: str
    data: instances.Shop | instances.Ward | instances.Town
    model: cp_model.CpModel


@dataclass
class Outcome:
    objective: int | None  # None without a solution.
    bound: int
    seconds: float

    @property
    def proved(self) -> bool:
        return self.objective == self.bound

    def __str__(self) -> str:
        if self.objective is None:
            return "no solution"
        return f"{self.seconds:.3f} s" if self.proved else f"{self.objective}, bound {self.bound}"


def cases(shops: Path) -> Iterator[Case]:
    for name in SHOPS:
        shop = instances.read_shop(shops / f"jobshop_{name}.dzn")
        yield Case("jobshop", name, shop, models.jobshop(shop))
    for nurses, days in WARDS:
        ward = instances.random_ward(nurses, days, SEED)
        yield Case("roster", f"{nurses} nurses, {days} days", ward, models.roster(ward))
    for customers in CUSTOMERS:
        town = instances.random_town(customers, SEED)
        yield Case("routing", f"{customers} customers", town, models.routing(town))


def run_ours(case: Case, programs: Path, threads: int, limit: float) -> Outcome:
    """The time is the example's own figure, which includes posting the model."""
    command = [str(programs / case.example), f"-threads={threads}", f"-time={limit}s"]
    output = subprocess.run(command, input=json.dumps(case.data), stdout=subprocess.PIPE, text=True, check=True).stdout
    found = re.match(r"(optimal|feasible|unknown): objective (\d+), bound (-?\d+), ([\d.]+) s", output)
    if not found:
        sys.exit(f"{case.example} {case.name}: {output}")
    return Outcome(None if found[1] == "unknown" else int(found[2]), int(found[3]), float(found[4]))


def run_cpsat(case: Case, threads: int, limit: float) -> Outcome:
    """The time leaves out building the model, which Python is slow at."""
    solver = cp_model.CpSolver()
    solver.parameters.num_search_workers, solver.parameters.max_time_in_seconds = threads, limit
    began = time.perf_counter()
    status = solver.Solve(case.model)
    seconds = time.perf_counter() - began
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE, cp_model.UNKNOWN):
        sys.exit(f"{case.example} {case.name}: CP-SAT says {solver.StatusName(status)}")
    objective = None if status == cp_model.UNKNOWN else round(solver.ObjectiveValue())
    return Outcome(objective, round(solver.BestObjectiveBound()), seconds)


def contradicts(one: Outcome, other: Outcome) -> bool:
    return one.objective is not None and one.objective < other.bound


def compare(shops: Path, programs: Path, threads: int, limit: float) -> None:
    ratios: dict[str, list[float]] = defaultdict(list)
    print(f"| example | instance | optimum | Demonscope | CP-SAT {ortools.__version__} | ratio |\n|{' --- |' * 6}")
    for case in cases(shops):
        ours, theirs = run_ours(case, programs, threads, limit), run_cpsat(case, threads, limit)
        if contradicts(ours, theirs) or contradicts(theirs, ours):
            sys.exit(f"{case.example} {case.name}: {ours!r} contradicts {theirs!r}")
        optimum = ratio = "–"
        if ours.proved or theirs.proved:  # The other then counts with the limit, which flatters it.
            ratios[case.example].append(ours.seconds / theirs.seconds)
            mark = "< " if not theirs.proved else "> " if not ours.proved else ""
            optimum, ratio = str(max(ours.bound, theirs.bound)), f"{mark}{ours.seconds / theirs.seconds:.2f}"
        print(f"| {case.example} | {case.name} | {optimum} | {ours} | {theirs} | {ratio} |", flush=True)
    ratios["all"] = [ratio for family in ratios.values() for ratio in family]
    means = (f"{name} {statistics.geometric_mean(family):.2f}" for name, family in ratios.items() if family)
    print("\nGeometric means of our time over CP-SAT's:", ", ".join(means))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("shops", type=Path, help="the folder jobshop of the MiniZinc Benchmark Suite")
    parser.add_argument("--threads", type=int, default=1, help="for each solver")
    parser.add_argument("--time", type=float, default=5, help="the limit for each run, in seconds")
    parser.add_argument("--programs", type=Path, help="a folder with the three examples, built already")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as built:
        if not options.programs:
            subprocess.run(["go", "build", "-o", built, "./examples/jobshop", "./examples/roster", "./examples/routing"], check=True)
        compare(options.shops, options.programs or Path(built), options.threads, options.time)


if __name__ == "__main__":
    main()
