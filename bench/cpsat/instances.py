"""Inputs for the three examples, as the JSON that they read."""

import math
import random
import re
from pathlib import Path
from typing import TypedDict


class Step(TypedDict):
    machine: int
    duration: int


class Shop(TypedDict):
    jobs: list[list[Step]]


class Wish(TypedDict):
    nurse: int
    day: int
    shift: int
    weight: int


class Ward(TypedDict):
    nurses: int
    days: int
    cover: list[int]
    wishes: list[Wish]


class Town(TypedDict):
    vans: int
    capacity: int
    demands: list[int]
    distances: list[list[int]]


def read_shop(path: Path) -> Shop:
    """Reads a data file of the MiniZinc Benchmark Suite's jobshop."""
    text = re.sub(r"%.*", "", path.read_text())

    def numbers(name: str) -> list[int]:
        found = re.search(rf"\b{name}\s*=[^;[]*\[([^]]*)]", text)
        if not found:
            raise ValueError(f"{path} has no {name}")
        return [int(number) for number in re.findall(r"\d+", found[1])]

    machines, durations = numbers("job_task_machine"), numbers("job_task_duration")
    count = max(machines) + 1
    steps = [Step(machine=m, duration=d) for m, d in zip(machines, durations, strict=True)]
    return Shop(jobs=[steps[i : i + count] for i in range(0, len(steps), count)])


def random_ward(nurses: int, days: int, seed: int) -> Ward:
    """Five nurses in eight are on duty each day, and each has two wishes a week, half of them for a day off."""
    draw = random.Random(seed)
    wishes = [
        Wish(nurse=nurse, day=day, shift=draw.choice([0, 0, 0, 1, 2, 3]), weight=draw.randint(1, 5))
        for nurse in range(nurses)
        for day in sorted(draw.sample(range(days), 2 * days // 7))
    ]
    return Ward(nurses=nurses, days=days, cover=[nurses // 4, nurses // 4, nurses // 8], wishes=wishes)


def random_town(customers: int, seed: int) -> Town:
    """The customers lie in a square around the depot, and fill four fifths of a van for every six of them."""
    draw = random.Random(seed)
    places = [(50, 50)] + [(draw.randrange(100), draw.randrange(100)) for _ in range(customers)]
    demands = [0] + [draw.randint(1, 9) for _ in range(customers)]
    vans = math.ceil(customers / 6)
    distances = [[round(math.dist(here, there)) for there in places] for here in places]
    return Town(vans=vans, capacity=math.ceil(1.25 * sum(demands) / vans), demands=demands, distances=distances)
