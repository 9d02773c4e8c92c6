"""The answers of `analyze`, and their bounds."""
from __future__ import annotations

import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import reduce
from typing import Any

Json = Mapping[str, Any]

_ARITHMETIC: dict[str, Callable[..., Any]] = {
    "add": lambda *terms: reduce(operator.add, terms),
    "multiply": lambda *factors: reduce(operator.mul, factors),
    "subtract": operator.sub,
    "negate": operator.neg,
    "divide": operator.truediv,
    "power": operator.pow,
}


def _logarithm(base: Fraction, operand: Fraction | float) -> Fraction | float:
    """It is exact where the operand is a whole power of the base."""
    exact = Fraction(max(operand, 1))
    value = (math.log(exact.numerator) - math.log(exact.denominator)) / math.log(base)
    return Fraction(round(value)) if base ** round(value) == exact else value


_NUMBERS: dict[str, Callable[..., Any]] = {
    **_ARITHMETIC,
    "number": Fraction,
    "nat": lambda value: max(value, Fraction(0)),
    "abs": abs,
    "max": lambda *values: max(values),
    "min": lambda *values: min(values),
    "log": _logarithm,
    "floor": lambda value: Fraction(math.floor(value)),
    "ceil": lambda value: Fraction(math.ceil(value)),
}


def _fold(tree: Json, meanings: Mapping[str, Callable[..., Any]]) -> Any:
    if tree["kind"] in ("number", "variable"):
        return meanings[tree["kind"]](int(tree["value"]) if tree["kind"] == "number" else tree["name"])
    return meanings[tree["kind"]](*(_fold(operand, meanings) for operand in tree["operands"]))


@dataclass(frozen=True)
class Bound:
    """A formula that no run costs more than. Call it with the inputs for its value."""

    text: str
    complexity: str
    degree: int | None
    tree: Json = field(repr=False)

    def __call__(self, values: Mapping[str, int] | None = None, /, **named: int) -> Fraction | float:
        """A name that is no identifier, such as `length(s)`, goes into `values`. A missing one is a KeyError.

        The value is exact, but for a logarithm or a root that is not whole.
        """
        inputs = {**(values or {}), **named}
        value: Fraction | float = _fold(self.tree, {**_NUMBERS, "variable": lambda name: Fraction(inputs[name])})
        return value

    def __str__(self) -> str:
        return self.text

    def to_sympy(self) -> Any:
        """The same formula, over symbols for integers. It needs SymPy."""
        import sympy

        return _fold(self.tree, {
            **_ARITHMETIC,
            "number": sympy.Integer,
            "variable": lambda name: sympy.Symbol(name, integer=True),
            "nat": lambda value: sympy.Max(value, 0),
            "abs": sympy.Abs,
            "max": sympy.Max,
            "min": sympy.Min,
            "log": lambda base, value: sympy.log(sympy.Max(value, 1), base),
            "floor": sympy.floor,
            "ceil": sympy.ceiling,
        })


def _bound_in(part: Json | None) -> Bound | None:
    if not part or "bound" not in part:
        return None
    own = part["bound"]
    return Bound(own["text"], own["complexity"], own["degree"], own["tree"])


@dataclass(frozen=True)
class Answer:
    """One answer. `json` has all of it, with the keys that the schema `phasebound.result/1` describes."""

    json: Json = field(repr=False)

    def __repr__(self) -> str:
        return f"Answer({self.status}, {self.bound or self.relative})"

    @property
    def status(self) -> str:
        """"bounded", "unknown" or "timeout". In a batch it may also be "error"."""
        return str(self.json["status"])

    @property
    def variables(self) -> list[str]:
        return list(self.json["variables"])

    @property
    def bound(self) -> Bound | None:
        return _bound_in(self.json)

    @property
    def relative(self) -> Bound | None:
        """A bound over the inputs and over symbols, such as `iterations(a.c:3)`."""
        return _bound_in(self.json.get("relative"))

    @property
    def conditional(self) -> tuple[str, Bound] | None:
        """A condition on the inputs, and a bound for those that meet it."""
        bound = _bound_in(self.json.get("conditional"))
        return (self.json["conditional"]["condition"], bound) if bound else None

    @property
    def lower(self) -> str | None:
        """Such as "Omega(n^2)", or "nonpoly", "unbounded" or "infinite"."""
        lower = self.json.get("lower")
        return str(lower.get("complexity", lower["kind"])) if lower else None

    @property
    def verdict(self) -> str | None:
        """Of a claim: "proved", "refuted" or "open"."""
        return str(self.json["verdict"]) if "verdict" in self.json else None

    @property
    def assumptions(self) -> list[str]:
        return list(self.json.get("assumptions", []))

    @property
    def parts(self) -> dict[str, Answer]:
        """By name, the answers for the functions of a C program, or for the entries of cost relations."""
        parts = self.json.get("functions", self.json.get("entries", []))
        return {part.get("function", part.get("entry")): Answer(part) for part in parts}
