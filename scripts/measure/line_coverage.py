#!/usr/bin/env python3
"""Prints the share of each source folder's lines that have run in a build made with --coverage.

  line_coverage.py BUILD [--files]

With --files there is a row for each file instead, those with the most lines that never ran first.
"""
from __future__ import annotations

import argparse
import json
import subprocess
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def lines_in(build: Path) -> dict[Path, dict[int, bool]]:
    """For each file of the source, whether each line has run in any of the objects that hold it."""
    files: dict[Path, dict[int, bool]] = defaultdict(dict)
    for notes in build.rglob("*.gcno"):
        output = subprocess.run(["gcov", "--json-format", "--stdout", notes], capture_output=True, check=False).stdout
        for file in json.loads(output)["files"] if output else []:
            path = Path(file["file"])
            if not path.is_relative_to(ROOT) or path.is_relative_to(build) or path.is_relative_to(ROOT / "tests"):
                continue
            lines = files[path.relative_to(ROOT)]
            for line in file["lines"]:
                lines[line["line_number"]] = lines.get(line["line_number"], False) or line["count"] > 0
    return files


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("build", type=Path)
    parser.add_argument("--files", action="store_true")
    arguments = parser.parse_args()
    rows: dict[str, list[bool]] = defaultdict(list)
    for path, lines in lines_in(arguments.build.resolve()).items():
        if lines:
            rows[str(path) if arguments.files else path.parts[0]] += lines.values()
    for name, ran in sorted(rows.items(), key=lambda row: -row[1].count(False)):
        print(f"{name:50} {sum(ran) / len(ran):6.1%} of {len(ran)}")


if __name__ == "__main__":
    main()
