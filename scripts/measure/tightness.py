#!/usr/bin/env python3
"""The bound over the true worst cost, on the linear programs of a folder, for inputs of size 10 to 20.

Half of the inputs are positive throughout, and half have random signs. The cost is the highest that `simulate` finds,
by exhaustive search where it can, so a ratio is never too low.
"""
from __future__ import annotations

import random
import statistics
from fractions import Fraction
from pathlib import Path

import runs

INPUTS = 6


def main() -> None:
    options = runs.parser(__doc__).parse_args()

    def ratios(path: Path) -> list[float]:
        first = runs.answer(options, "analyze", path)[0]
        if first.get("bound", {}).get("complexity") != "O(n)":
            return []
        chance = random.Random(1)
        found = []
        for index in range(INPUTS):
            signs = (1, -1) if index % 2 else (1,)
            at = ",".join(f"{name}={chance.randint(10, 20) * chance.choice(signs)}" for name in first["variables"])
            answer = runs.answer(options, "simulate", path, "--at", at, "--runs", "10")[0]
            cost = Fraction(answer.get("simulation", {}).get("cost", 0))
            if cost > 0 and "value" in answer:
                found.append(float(Fraction(answer["value"]) / cost))
        return found

    measured = [found for found in runs.each(options, ratios, runs.programs(options)) if found]
    quartiles = statistics.quantiles(statistics.median(found) for found in measured)
    print(f"{len(measured)} programs. Quartiles of their median ratios: " + ", ".join(f"{q:.2f}" for q in quartiles))


if __name__ == "__main__":
    main()
