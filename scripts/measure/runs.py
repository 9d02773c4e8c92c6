"""What the measuring scripts share: finding programs, running commands against the clock, and printing tables."""
from __future__ import annotations

import argparse
import contextlib
import json
import os
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

SUFFIXES = (".koat", ".ari", ".smt2", ".fc", ".ces", ".c")
GRACE_SECONDS = 3


@dataclass
class Run:
    output: str
    seconds: float
    megabytes: float


def parser(description: str | None, takes_folder: bool = True) -> argparse.ArgumentParser:
    result = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    if takes_folder:
        result.add_argument("folder", type=Path, help="a folder of programs")
        result.add_argument("--every", type=int, default=1, help="take only every N-th program")
    result.add_argument("--program", default=str(Path(__file__).resolve().parents[2] / "build" / "phasebound"))
    result.add_argument("--timeout", type=float, default=10, help="seconds a program (default 10)")
    result.add_argument("--jobs", type=int, default=os.cpu_count())
    return result


def programs(options: argparse.Namespace) -> list[Path]:
    found = sorted(path for path in options.folder.rglob("*") if path.suffix in SUFFIXES)[::options.every]
    if not found:
        raise SystemExit(f"there are no programs in {options.folder}")
    return found


def run(command: Sequence[str], timeout: float) -> Run:
    """Kills the command, with all that it started, after `timeout` seconds."""
    with tempfile.TemporaryFile("w+", errors="replace") as output:
        started = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.DEVNULL,
                                   start_new_session=True)

        def kill() -> None:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)

        timer = threading.Timer(timeout, kill)
        timer.start()
        _, process.returncode, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        timer.cancel()
        output.seek(0)
        return Run(output.read(), seconds, usage.ru_maxrss / 1024)


def answer(options: argparse.Namespace, command: str, path: Path, *flags: str) -> tuple[dict[str, Any], Run]:
    result = run([options.program, command, str(path), "--format", "json", "--timeout", str(options.timeout), *flags],
                 options.timeout + GRACE_SECONDS)
    return json.loads(result.output or '{"status": "error"}'), result


def degree(result: dict[str, Any]) -> int | None:
    """Of a polynomial bound."""
    found: int | None = result.get("bound", {}).get("degree")
    return found


def each(options: argparse.Namespace, job: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    with ThreadPoolExecutor(options.jobs) as pool:
        return list(pool.map(job, items))


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*cells: str) -> None:
    print_row(*cells)
    print_row("---", *["---:"] * (len(cells) - 1))
