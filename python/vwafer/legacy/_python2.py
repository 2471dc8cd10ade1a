"""Tells Python 2 from Python 3, and translates it. Lines keep their numbers."""

import ast
import builtins
import functools
import importlib
import math
import numbers
import operator
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from .._errors import Error
from ._notices import warn_once

# Those of fissix that add no line.
FIXERS = """apply basestring dict except exec execfile filter funcattrs getcwdu has_key imports itertools
    itertools_imports long map metaclass methodattrs ne next nonzero numliterals paren raise raw_input
    renames repr standarderror sys_exc throw tuple_params unicode xrange xreadlines zip""".split()  # noqa: SIM905
ONLY_IN_2 = {"xrange", "raw_input", "basestring", "iteritems", "itervalues", "iterkeys", "has_key", "cPickle"}
# The makers never brought these modules to Python 3.
MODULES_OF_2 = ("pyNN.hardware", "Coordinate", "pyhalbe.Coordinate")
SYNTAX_OF_3 = (ast.JoinedStr, ast.AnnAssign, ast.NamedExpr, ast.MatMult, ast.Nonlocal, ast.Match)


def _futures(text: str) -> set[str]:
    return set(re.findall(r"\w+", " ".join(re.findall(r"(?m)^from __future__ import (\([^)]*|.*)", text))))


def _parsed(text: str) -> ast.Module | None:
    try:
        return ast.parse(text)
    except SyntaxError:
        return None


def _names(node: ast.AST) -> list[str]:
    if isinstance(node, ast.ImportFrom):
        return [f"{node.module}.{one.name}" for one in node.names]
    return [getattr(node, field, None) or "" for field in ("id", "attr", "name")]


def language(text: str) -> int | None:
    """None if the text shows neither."""
    if version := re.match(r"#!.*python([23])", text):
        return int(version[1])
    tree = _parsed(text)
    if tree is None:
        return 2
    nodes = list(ast.walk(tree))
    if any(isinstance(node, SYNTAX_OF_3) or getattr(node, "annotation", None) for node in nodes):
        return 3
    names = {name for node in nodes for name in _names(node)}
    return 2 if names & ONLY_IN_2 or any(name.startswith(MODULES_OF_2) for name in names) else None


def _is_whole(value: Any) -> bool:
    if isinstance(value, np.ndarray | np.generic):
        return value.dtype.kind in "iub"
    return isinstance(value, numbers.Integral)


def _divide(left: Any, right: Any, in_place: bool = False, is_guessed: bool = False) -> Any:
    is_list = isinstance(left, list | tuple), isinstance(right, list | tuple)
    sides = [
        np.asarray(side) if listed else side for side, listed in zip((left, right), is_list, strict=True)
    ]
    if not all(map(_is_whole, sides)):
        divide: Any = operator.itruediv if in_place else operator.truediv
        return divide(left, right)
    if is_guessed and np.any(left % right):
        warn_once("`/` rounds whole numbers down, as in Python 2; if this is Python 3, give --python 3")
    divide = operator.ifloordiv if in_place else operator.floordiv
    return divide(left, right)


def _round(number: Any, ndigits: int = 0) -> float:
    """Halves go away from zero."""
    exact = abs(float(number))
    is_half = math.isfinite(exact) and (exact * 2.0 ** (ndigits + 1)).is_integer()
    return math.copysign(
        builtins.round(math.nextafter(exact, math.inf) if is_half else exact, ndigits), number
    )


def _open(file: Any, mode: str = "r", *rest: Any, **keywords: Any) -> Any:
    return builtins.open(file, mode.replace("U", "") or "r", *rest, **keywords)


def namespace(text: str) -> dict[str, Any]:
    """The names that a translated module starts with."""
    divide = functools.partial(_divide, is_guessed=_parsed(text) is not None)

    def divide_item(owner: Any, key: Any, right: Any) -> None:
        owner[key] = divide(owner[key], right, True)

    def divide_attribute(owner: Any, name: str, right: Any) -> None:
        setattr(owner, name, divide(getattr(owner, name), right, True))

    own: dict[str, Callable[..., Any] | object] = {
        "__divide__": divide,
        "__divide_item__": divide_item,
        "__divide_attribute__": divide_attribute,
        "__key__": np.s_,
        "round": _round,
        "open": _open,
        "file": _open,
        "reduce": functools.reduce,
        "reload": importlib.reload,
        "cmp": lambda left, right: int(left > right) - int(left < right),
    }
    return {"__builtins__": vars(builtins) | own}


def _call(name: str, *arguments: ast.expr) -> ast.expr:
    return ast.Call(ast.Name(name, ast.Load()), list(arguments), [])


class ClassicDivision(ast.NodeTransformer):
    """Lets `/` round down between whole numbers."""

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        if not isinstance(node.op, ast.Div):
            return node
        return ast.copy_location(_call("__divide__", node.left, node.right), node)

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.AST:
        self.generic_visit(node)
        if not isinstance(node.op, ast.Div):
            return node
        target = node.target
        new: ast.stmt
        if isinstance(target, ast.Subscript):
            key = ast.Subscript(ast.Name("__key__", ast.Load()), target.slice, ast.Load())
            new = ast.Expr(_call("__divide_item__", target.value, key, node.value))
        elif isinstance(target, ast.Attribute):
            new = ast.Expr(_call("__divide_attribute__", target.value, ast.Constant(target.attr), node.value))
        else:
            old = ast.Name(target.id, ast.Load())
            new = ast.Assign([target], _call("__divide__", old, node.value, ast.Constant(True)))
        return ast.copy_location(new, node)


@functools.cache
def _tool(has_print_statements: bool) -> Any:
    from fissix import refactor

    names = FIXERS + ["print"] * has_print_statements
    options = {"print_function": not has_print_statements}
    return refactor.RefactoringTool([f"fissix.fixes.fix_{name}" for name in names], options)


def translate(text: str, path: str) -> ast.Module:
    from fissix.pgen2 import parse, tokenize

    # Python 2 takes a tab as the way to the next multiple of eight columns.
    text = re.sub(r"(?m)^[ \t]+", lambda indent: indent[0].expandtabs(8), text) + "\n"
    tool = _tool(_parsed(text) is None and "print_function" not in _futures(text))
    try:
        tree = tool.driver.parse_string(text)
    except (parse.ParseError, tokenize.TokenError, IndentationError) as error:
        line = error.context[1][0] if isinstance(error, parse.ParseError) else getattr(error, "lineno", None)
        place = f"{path}:{line}" if line else path
        raise Error(f"{place}: this is neither Python 2 nor Python 3", file=path, line=line) from None
    tree.future_features = frozenset(_futures(text))
    tool.refactor_tree(tree, path)
    for leaf in tree.leaves():
        # The makers renamed `PyMarocco.None` when Python 3 forbade it.
        if leaf.value == "None" and getattr(leaf.prev_sibling, "value", None) == ".":
            leaf.value = "Without"
    module = ast.parse(str(tree), path)
    if "division" not in _futures(text):
        module = ast.fix_missing_locations(ClassicDivision().visit(module))
    return module
