"""The package, against the program that the variable PHASEBOUND names. It starts in the root of the source."""
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

import sympy

import phasebound


class PackageTest(unittest.TestCase):
    def test_a_bound_has_the_value_that_the_program_gives(self):
        for file in ["triangle.c", "halves.ces", "phases1.koat", "peaks/fibonacci.c"]:
            names = phasebound.analyse(f"examples/{file}").variables
            for size in (-3, 1, 17):
                inputs = {name: size + i for i, name in enumerate(names)}
                answer = phasebound.analyse(f"examples/{file}", at=inputs)
                self.assertAlmostEqual(answer.bound(inputs), Fraction(str(answer.json["value"])), places=2)
                symbols = {sympy.Symbol(name, integer=True): value for name, value in inputs.items()}
                self.assertAlmostEqual(float(answer.bound.to_sympy().subs(symbols)), float(answer.bound(inputs)))

    def test_sympy_reads_the_printed_formula(self):
        program = phasebound.find_program()
        text = subprocess.check_output([program, "analyze", "examples/halves.ces", "--format", "sympy"])
        bound = phasebound.analyse("examples/halves.ces").bound
        self.assertAlmostEqual(float(sympy.sympify(text.decode()).subs(sympy.Symbol("N"), 100)), bound(N=100))

    def test_options_take_lists_and_tables(self):
        answer = phasebound.analyse("examples/probe.c", claims={"count": "O(1)"}, disable=["witnesses", "summation"])
        self.assertEqual(answer.parts["count"].verdict, "open")
        self.assertEqual(answer.parts["count"].relative({"iterations(probe.c:4)": 3}, n=10), 50)

    def test_a_program_may_be_a_text(self):
        text = phasebound.refine("examples/phases1.koat", to="ari", cfr="none")
        self.assertEqual(phasebound.analyse(text=text).lower, "Omega(n)")
        self.assertIn("eq(", phasebound.export(text=text, to="cofloco"))

    def test_bad_input_raises(self):
        with self.assertRaisesRegex(phasebound.InputError, "missing.c"):
            phasebound.analyse("missing.c")

    def test_the_manuals_example_runs_in_a_fresh_environment(self):
        example = re.search(r"```python\n(.*?)```", Path("docs/library.md").read_text(), re.DOTALL)[1]
        with tempfile.TemporaryDirectory() as folder:
            for name in ["python", "examples", "configs"]:
                shutil.copytree(name, f"{folder}/{name}")
            shutil.copy("pyproject.toml", folder)
            plain = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
            python = f"{folder}/env/bin/python"
            for command in ([sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "env"],
                            [python, "-m", "pip", "install", "--quiet", "--no-index", "--no-build-isolation", "."],
                            [python, "-c", example]):
                subprocess.run(command, cwd=folder, env=plain, check=True)
            self.assertIn("<polyline", Path(folder, "plots/cactus.svg").read_text())
            for name in ["table.tex", "plots/cactus.tex", "plots/scatter-2.tex"] if shutil.which("pdflatex") else []:
                subprocess.run(["pdflatex", "-halt-on-error", name], cwd=folder, check=True, stdout=subprocess.DEVNULL)


if __name__ == "__main__":
    unittest.main()
