#!/usr/bin/env python3
"""Lists the programs of a folder whose class changes on a trip through a writer and its reader, or when their rules
are shuffled and everything is renamed, and those whose answer differs between two runs.
"""
from __future__ import annotations

import json
import random
import re
import tempfile
from pathlib import Path

import runs

FORMATS = ("koat", "koat2", "ari", "smt2", "fc", "json")


def disguised(text: str) -> str:
    """The same system in JSON, with other names and in another order."""
    chance = random.Random(1)
    names: dict[str, str] = {}

    def renamed(value: object) -> object:
        if isinstance(value, str):
            return re.sub(r"[A-Za-z_$][\w'.!$]*",
                          lambda word: names.setdefault(word[0], f"n{chance.randrange(1000)}_{len(names)}"), value)
        if isinstance(value, dict):
            return {key: item if key == "schema" else renamed(item) for key, item in value.items()}
        return [renamed(item) for item in value] if isinstance(value, list) else value

    system = json.loads(text)
    chance.shuffle(system["edges"])
    chance.shuffle(system["locations"])
    return json.dumps(renamed(system))


def main() -> None:
    options = runs.parser(__doc__).parse_args()

    def changes(path: Path) -> list[str]:
        first = runs.answer(options, "analyze", path)[0]
        found = [] if runs.answer(options, "analyze", path)[0] == first else [f"{path}: a second run differs"]
        texts = {name: runs.run([options.program, "refine", str(path), "--cfr", "none", "--to", name], 60).output
                 for name in FORMATS}
        texts["shuffling"] = texts["json"] and disguised(texts["json"])
        for name, text in texts.items():
            with tempfile.NamedTemporaryFile("w") as file:
                file.write(text)
                file.flush()
                again = runs.answer(options, "analyze", Path(file.name))[0]
            before, after = (answer.get("bound", {}).get("complexity", answer["status"]) for answer in (first, again))
            if before != after:
                found.append(f"{path}: {before}, and {after} after {name}")
        return found

    paths = runs.programs(options)
    lines = [line for found in runs.each(options, changes, paths) for line in found]
    print(*lines, f"{len(lines)} changes in {len(paths)} programs", sep="\n")
    raise SystemExit(bool(lines))


if __name__ == "__main__":
    main()
