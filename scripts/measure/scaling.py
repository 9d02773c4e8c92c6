#!/usr/bin/env python3
"""How time grows with the size of a program, how long a refusal takes, and what C costs beside Clang alone."""
from __future__ import annotations

import tempfile
from pathlib import Path

import runs

REPEATS = 7
HEAD = "(STARTTERM (FUNCTIONSYMBOLS start))(RULES\n"


def loops(count: int, idle: int) -> str:
    """Loops in sequence, which also change `idle` variables that no guard reads."""
    rest = "".join(f",v{i}" for i in range(idle))
    changed = "".join(f",v{i} + x" for i in range(idle))
    rules = [f"start(n,x{rest}) -> l0(n,n{rest})"]
    for i in range(count):
        rules += [f"l{i}(n,x{rest}) -> l{i}(n,x - 1{changed}) :|: x > 0",
                  f"l{i}(n,x{rest}) -> l{i + 1}(n,n{rest}) :|: x <= 0"]
    return HEAD + "\n".join(rules) + ")"


def equations(count: int) -> str:
    """Cost relations: a chain of relations, each of which calls a loop of its own and then the next."""
    lines = ["entry(c0(N):[])."]
    for i in range(count // 3):
        lines += [f"eq(c{i}(N), 1, [w{i}(N), c{i + 1}(N)], []).", f"eq(w{i}(X), 1, [w{i}(Y)], [X >= 1, Y = X - 1]).",
                  f"eq(w{i}(X), 0, [], [X =< 0])."]
    return "\n".join([*lines, f"eq(c{count // 3}(N), 0, [], [])."])


def chain(count: int) -> str:
    """C functions, each of which writes a global variable of its own and calls the one before."""
    return "void f0(int n) {}\n" + "".join(
        f"int g{i};\nvoid f{i}(int n) {{ g{i} = n; f{i - 1}(n); }}\n" for i in range(1, count))


def ring(count: int) -> str:
    """C functions that call each other in a circle."""
    return "".join(f"void f{(i + 1) % count}(int);\nvoid f{i}(int n) {{ if (n > 0) f{(i + 1) % count}(n - 1); }}\n"
                   for i in range(count))


def table(count: int) -> str:
    """A search in a constant table of names and numbers."""
    rows = "".join(f'{{"name{i}", {i}}},\n' for i in range(count))
    return (f"static const struct {{ const char *name; int number; }} table[] = {{\n{rows}}};\n"
            f"int find(int number) {{ for (int i = 0; i < {count}; i++) if (table[i].number == number) return i; "
            "return -1; }\n")


def main() -> None:
    options = runs.parser(__doc__, takes_folder=False).parse_args()
    with tempfile.TemporaryDirectory() as folder:
        def fastest(text: str, name: str = "input.koat",
                    command: tuple[str, ...] = (options.program, "analyze")) -> runs.Run:
            path = Path(folder, name)
            path.write_text(text)
            return min((runs.run([*command, str(path)], 60) for _ in range(REPEATS)), key=lambda run: run.seconds)

        def compare(title: str, first: runs.Run, second: runs.Run) -> None:
            growth, certified = (second.output.partition(key)[2].split("\n")[0] for key in ("class: ", "certified: "))
            runs.print_row(title, f"{second.seconds / first.seconds:.1f}", f"{second.megabytes / first.megabytes:.1f}",
                           growth, certified.rpartition(",")[0])

        certifying = (options.program, "analyze", "--certificate", f"{folder}/proof")
        runs.print_header("comparison", "ratio of times", "of memory", "class", "certified")
        for title, name, texts in (("500 loops in sequence, against 50", "input.koat", (loops(50, 0), loops(500, 0))),
                                   ("200 idle variables, against 20", "input.koat", (loops(50, 20), loops(50, 200))),
                                   ("1,500 equations, against 150", "input.ces", (equations(150), equations(1500)))):
            compare(title, *(fastest(text, name, certifying) for text in texts))
        for title, texts in (("a chain of 1,000 functions with a global each, against 100", (chain(100), chain(1000))),
                             ("a ring of 400 recursive functions, against 40", (ring(40), ring(400))),
                             ("a table of 100,000 entries, against 10,000", (table(10_000), table(100_000)))):
            compare(title, *(fastest(text, "input.c") for text in texts))
        text = "#include <stdio.h>\n#include <stdlib.h>\nvoid f(int n) { for (int i = 0; i < n; i++) puts(\"\"); }\n"
        dump = fastest(text, "input.c", ("clang", "-fsyntax-only", "-Xclang", "-ast-dump=json"))
        compare("C with two headers, against Clang's dump", dump, fastest(text, "input.c"))

        print()
        runs.print_header("past the limit on", "refused after", "memory")
        cases = " && ".join(f"r{i} != 0" for i in range(40))
        for title, rule in (("file size", "f(a)" + " " * (33 << 20)), ("nesting", "f(" + "(" * 10**6),
                            ("exponents", "f(a^1000)"), ("terms", "f((a + b + c + d + e + 1)^60)"),
                            ("disjuncts", f"f(a) :|: {cases}")):
            result = fastest(HEAD + f"start(a,b,c,d,e) -> {rule})")
            runs.print_row(title, "not refused" if result.output else f"{result.seconds:.2f} s",
                           f"{result.megabytes:.0f} MB")


if __name__ == "__main__":
    main()
