"""One function for each command. `text` is a program in the place of its files."""
from __future__ import annotations

import json
import os
from typing import Any

from .answers import Answer
from .program import Path, run


def analyse(*files: Path, text: str | None = None, **options: object) -> Answer:
    """Bounds the cost of a program, or of each function of a C project."""
    return Answer(json.loads(run("analyze", files, {**options, "format": "json"}, text)))


analyze = analyse


def refine(*files: Path, to: str, text: str | None = None, **options: object) -> str:
    """The refined transition system, in the format `to`."""
    return run("refine", files, {**options, "to": to}, text)


def export(*files: Path, to: str, text: str | None = None, **options: object) -> str:
    """The cost relations, for the solver `to`."""
    return run("export", files, {**options, "to": to}, text)


def batch(config: Path, out: Path, **options: object) -> list[Answer]:
    """Runs or resumes a batch in the folder `out`. The `json` of each answer has its `input` and `configuration`."""
    run("batch", [config], {**options, "out": out})
    with open(os.path.join(out, "results.jsonl"), encoding="utf-8") as rows:
        return [Answer(json.loads(row)) for row in rows]


def compare(*results: Path, format: str = "json", **options: object) -> Any:
    """The comparison as the schema `phasebound.comparison/1` has it, or in any other `format` as a text."""
    output = run("compare", results, {**options, "format": format})
    return json.loads(output) if format == "json" else output
