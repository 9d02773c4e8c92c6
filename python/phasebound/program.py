"""Finds the program and runs it."""
from __future__ import annotations

import os
import shutil
import subprocess
from collections.abc import Iterable, Mapping
from typing import Union

Path = Union[str, "os.PathLike[str]"]

# These take one value each time that they are given. Any other list is joined by commas.
_REPEATED = {"include", "define", "inputs", "solver_arguments", "allow_compiler", "stack_usage"}


class Error(Exception):
    """The program is missing, or has failed."""


class InputError(Error):
    """The program has refused an input or an option."""


def find_program() -> str:
    """The file that the variable PHASEBOUND names, or else `phasebound` on PATH."""
    name = os.environ.get("PHASEBOUND", "phasebound")
    found = shutil.which(name)
    if found is None:
        raise Error(f"'{name}' is not found. Install it, or set the variable PHASEBOUND to its path")
    return found


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return str(os.fspath(value) if isinstance(value, os.PathLike) else value)


def _values(name: str, value: object) -> list[str]:
    if isinstance(value, Mapping):
        if name == "at":
            return [",".join(f"{key}={item}" for key, item in value.items())]
        return [f"{key}: {_text(item)}" for key, item in value.items()]
    if isinstance(value, str) or not isinstance(value, Iterable):
        return [_text(value)]
    items = [_text(item) for item in value]
    return items if name in _REPEATED or any(": " in item for item in items) else [",".join(items)]


def run(command: str, files: Iterable[Path], options: Mapping[str, object], text: str | None = None) -> str:
    """What the command prints. A check that does not hold, such as a claim, is part of that and no error."""
    flags = [f"--{name.rstrip('_').replace('_', '-')}={each}" for name, value in options.items() if value is not None
             for each in _values(name, value)]
    paths = ["-"] if text is not None else [os.fspath(file) for file in files]
    done = subprocess.run([find_program(), command, *flags, *(["--", *paths] if paths else [])], input=text or "",
                          capture_output=True, encoding="utf-8", check=False)
    if done.returncode not in (0, 1):
        raise (InputError if done.returncode == 2 else Error)(done.stderr.strip() or f"exit status {done.returncode}")
    return done.stdout
