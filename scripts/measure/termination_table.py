#!/usr/bin/env python3
"""The termination table of Doménech, Gallagher and Genaim (2019): the programs that each scheme gains under each set
of properties. Only those are run that fail without refinement and are not known to diverge.
"""
from __future__ import annotations

import csv
from pathlib import Path

import runs

PROPERTIES = ("c", "h", "c,h", "c,cv,h,hv", "dh", "dh,c", "dh,h")
RANKINGS = ("lrf", "llrf")
SCHEMES = ("before", "scc", "after")


def main() -> None:
    parser = runs.parser(__doc__)
    parser.add_argument("--published", type=Path,
                        help="a TSV table whose column `record` is `no` where a run diverges")
    options = parser.parse_args()
    rows = csv.DictReader(options.published.read_text().splitlines(), delimiter="\t") if options.published else ()
    divergent = tuple("/" + row["name"] for row in rows if row["record"] == "no")
    paths = [path for path in runs.programs(options) if not str(path.resolve()).endswith(divergent)]

    def gained(ranking: str, *flags: str) -> int:
        answers = runs.each(options, lambda path: runs.answer(
            options, "terminate", path, "--ranking", ranking, "--no-split-phases", *flags)[0], open_ones[ranking])
        return sum(answer["status"] == "terminates" for answer in answers)

    open_ones = {}
    for ranking in RANKINGS:
        plain = runs.each(options, lambda path: runs.answer(
            options, "terminate", path, "--ranking", ranking, "--cfr", "none")[0], paths)
        open_ones[ranking] = [p for p, a in zip(paths, plain) if a["status"] != "terminates" and "divergence" not in a]
        proved = sum(answer["status"] == "terminates" for answer in plain)
        print(f"{ranking}: {proved} proved without refinement, and {len(open_ones[ranking])} open.")
    print()
    runs.print_header("properties", *(f"{ranking} {scheme}" for ranking in RANKINGS for scheme in SCHEMES))
    for number, properties in enumerate(PROPERTIES, 1):
        runs.print_row(f"P{number}: {properties}", *(gained(ranking, "--cfr", scheme, "--properties", properties)
                                                     for ranking in RANKINGS for scheme in SCHEMES))


if __name__ == "__main__":
    main()
