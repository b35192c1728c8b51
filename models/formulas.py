"""The arithmetic that declarations are written in, such as "beta * S * I / N"."""

import ast
from collections.abc import Mapping
from functools import cache
from types import CodeType

import numpy as np

from models.arrays import Array

_ALLOWED = (
    *(ast.Expression, ast.BinOp, ast.UnaryOp, ast.Name, ast.Load, ast.Constant),
    *(ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow, ast.USub),
)


@cache
def parse(formula: str) -> ast.Expression:
    """Only names, numbers and + − × ÷ ** pass, so a formula can do nothing but compute."""
    tree = ast.parse(formula, mode="eval")
    for node in ast.walk(tree):
        is_text = isinstance(node, ast.Constant) and type(node.value) not in (int, float)
        if is_text or not isinstance(node, _ALLOWED):
            raise ValueError(f"{type(node).__name__} is not allowed in {formula!r}")
    return tree


def names_in(formula: str) -> set[str]:
    return {node.id for node in ast.walk(parse(formula)) if isinstance(node, ast.Name)}


def evaluate(formula: str, values: Mapping[str, float | Array]) -> Array:
    """Division by zero gives infinity or NaN, as R₀ needs when nobody recovers."""
    code = _compiled(formula)
    arguments = {name: np.float64(values[name]) for name in code.co_names}
    with np.errstate(all="ignore"):
        return np.asarray(eval(code, {"__builtins__": {}}, arguments), dtype=float)


@cache
def _compiled(formula: str) -> CodeType:
    return compile(parse(formula), formula, "eval")
