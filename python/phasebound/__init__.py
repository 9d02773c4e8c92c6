"""Runs the cost analyser phasebound, and gives its bounds as objects.

Each function takes the program's options as keywords, with underscores for hyphens: `cost_variable="x"`.
"""
from .answers import Answer, Bound
from .commands import analyse, analyze, batch, compare, export, refine
from .program import Error, InputError, find_program

__all__ = ["Answer", "Bound", "Error", "InputError", "analyse", "analyze", "batch", "compare", "export", "find_program",
           "refine"]
