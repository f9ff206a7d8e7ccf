"""The three examples in CP-SAT. Each takes the form that suits that solver, and has the same optimum as ours."""

from collections import defaultdict
from itertools import pairwise

from ortools.sat.python.cp_model import CpModel, IntervalVar, LinearExpr

from instances import Shop, Town, Ward

OFF, NIGHT = 0, 3


def jobshop(shop: Shop) -> CpModel:
    model = CpModel()
    horizon = sum(step["duration"] for job in shop["jobs"] for step in job)
    makespan = model.NewIntVar(0, horizon, "makespan")
    on_machine: dict[int, list[IntervalVar]] = defaultdict(list)
    for job in shop["jobs"]:
        ready: LinearExpr | int = 0
        for step in job:
            start = model.NewIntVar(0, horizon, "")
            on_machine[step["machine"]].append(model.NewFixedSizeIntervalVar(start, step["duration"], ""))
            model.Add(start >= ready)
            ready = start + step["duration"]
        model.Add(makespan >= ready)
    for tasks in on_machine.values():
        model.AddNoOverlap(tasks)
    model.Minimize(makespan)
    return model


def roster(ward: Ward) -> CpModel:
    """CP-SAT has no count, so there is a Boolean for each nurse, day and shift, as in its own examples."""
    model, days = CpModel(), range(ward["days"])
    works = [[[model.NewBoolVar("") for _ in range(NIGHT + 1)] for _ in days] for _ in range(ward["nurses"])]
    for day in days:
        for shift, needed in enumerate(ward["cover"], start=1):
            model.Add(sum(row[day][shift] for row in works) == needed)
    for row in works:
        for shifts in row:
            model.AddExactlyOne(shifts)
        for before, after in pairwise(row):
            for shift in range(2, NIGHT + 1):
                model.AddAtMostOne([before[shift], *after[1:shift]])
        for day in range(7, len(row) + 1):
            model.Add(sum(shifts[OFF] for shifts in row[day - 7 : day]) >= 2)
        model.Add(sum(shifts[NIGHT] for shifts in row) <= len(row) // 3)
    model.Minimize(sum(w["weight"] * (1 - works[w["nurse"]][w["day"]][w["shift"]]) for w in ward["wishes"]))
    return model


def routing(town: Town) -> CpModel:
    """CP-SAT's circuits take a Boolean for each arc. Its multiple circuit needs no copy of the depot for each van."""
    model, places = CpModel(), range(len(town["demands"]))
    arcs = {(i, j): model.NewBoolVar("") for i in places for j in places if i != j}
    loads = [model.NewIntVar(demand, town["capacity"], "") for demand in town["demands"]]
    model.AddMultipleCircuit([(i, j, arc) for (i, j), arc in arcs.items()])
    model.Add(sum(arcs[0, j] for j in places[1:]) <= town["vans"])
    for (i, j), arc in arcs.items():
        if i > 0 and j > 0:
            model.Add(loads[j] >= loads[i] + town["demands"][j]).OnlyEnforceIf(arc)
    model.Minimize(sum(town["distances"][i][j] * arc for (i, j), arc in arcs.items()))
    return model
