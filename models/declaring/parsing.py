"""Reads a formula such as "beta * S * I / N". It may come from anybody, and is never executed."""

import ast
import keyword
import math
import re
import unicodedata
from functools import lru_cache, reduce
from itertools import accumulate

from models.base.errors import InputError
from models.base.i18n import _
from models.base.names import shortened
from models.declaring.formulas import FUNCTIONS, ZERO, Formula

LONGEST_FORMULA = 1000  # characters; it bounds the work that a stranger's file can ask for
DEEPEST_FORMULA = 48  # operations within each other: a sum of every compartment, and a few more
HIGHEST_POWER = 50  # a million to this power still fits in a float
_NAME = re.compile(r"(?<![\w.])[^\W\d]\w*")
_SIGNS = str.maketrans("×·÷−、", "**/-,")
_SUPERSCRIPT = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ]+")  # NFKC alone would make 10⁵ into 105
_OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}


def plain_text(text: str) -> str:
    """As it would be typed without an input method."""
    normal = unicodedata.normalize("NFKC", _SUPERSCRIPT.sub(r"^\g<0>", text))
    return " ".join(normal.translate(_SIGNS).split())


def names_in(text: str) -> list[str]:
    """In order, also of a formula that does not parse yet."""
    names = dict.fromkeys(_NAME.findall(plain_text(text)))
    return [name for name in names if name not in FUNCTIONS]


def with_name(text: str, old: str, new: str) -> str:
    return _NAME.sub(lambda name: new if name[0] == old else name[0], plain_text(text))


def python_syntax(text: str) -> ast.expr:
    """A name that Python keeps for itself, such as lambda, comes with an underscore before it."""
    named = _NAME.sub(lambda name: "_" * keyword.iskeyword(name[0]) + name[0], plain_text(text))
    return ast.parse(named.replace("^", "**"), mode="eval").body


@lru_cache(maxsize=1024)
def parse(text: str) -> Formula:
    if len(text) > LONGEST_FORMULA or len(plain := plain_text(text)) > LONGEST_FORMULA:
        raise InputError(
            _("Must be at most {most} characters.").format(most=f"{LONGEST_FORMULA:,}")
        )
    if not plain:
        raise InputError(_("It has no formula yet."))
    if strange := re.search(r"[^\w .,()*/^+-]|(?<!\w)_\w*", plain):
        raise _not_arithmetic(strange[0])
    if re.search(r"(?<![\w.])\d{1,3},\d{3}(?!\d)", plain):
        raise InputError(_("Write the numbers in a formula without commas: 1000, not 1,000."))
    if max(accumulate((sign == "(") - (sign == ")") for sign in plain)) > DEEPEST_FORMULA:
        raise _too_deep()
    try:
        return _converted(python_syntax(plain), DEEPEST_FORMULA)
    except (RecursionError, MemoryError):
        raise _too_deep() from None
    except SyntaxError:
        reason = _(
            "The syntax of “{formula}” is wrong. Look for a missing bracket, or a missing *."
        )
        raise InputError(reason.format(formula=shortened(plain, 60))) from None


def _converted(node: ast.expr, depth_left: int) -> Formula:
    def within(*nodes: ast.expr) -> tuple[Formula, ...]:
        return tuple(_converted(each, depth_left - max(1, len(nodes) - 1)) for each in nodes)

    if depth_left < 0:
        raise _too_deep()
    match node:
        case ast.Constant(int(number) | float(number)):
            return _finite(Formula(float(str(number))))
        case ast.Name(name) if name not in FUNCTIONS:
            return Formula(name.removeprefix("_"))
        case ast.UnaryOp(ast.UAdd(), operand):
            return within(operand)[0]
        case ast.UnaryOp(ast.USub(), operand):
            return ZERO - within(operand)[0]
        case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
            return _finite(_operation(_OPERATORS[type(sign)], *within(left, right)))
        case ast.Call(ast.Name(name), arguments, []) if name in FUNCTIONS:
            return _finite(_call(name, within(*arguments)))
        case ast.Call(function):
            raise _not_arithmetic(ast.unparse(function).removeprefix("_") + "(")
    raise _not_arithmetic(ast.unparse(node))


def _operation(sign: str, left: Formula, right: Formula) -> Formula:
    if sign == "^" and not right.names and abs(right.evaluate({})) > HIGHEST_POWER:
        raise InputError(_("A power can be at most {most}.").format(most=HIGHEST_POWER))
    if sign == "-" and left.head == 1 and right.head == "exp":
        return ZERO - Formula("expm1", right.operands)  # or the first few cases are rounded away
    return Formula(sign, (left, right))


def _call(name: str, arguments: tuple[Formula, ...]) -> Formula:
    compares = name in ("min", "max")
    if not (len(arguments) > 1 if compares else len(arguments) == 1):
        raise InputError(
            _("Write it as {example}.").format(example=name + ("(a, b)" if compares else "(a)"))
        )
    if compares:
        return reduce(lambda *pair: Formula(name, pair), arguments)
    return Formula(name, arguments)


def _finite(formula: Formula) -> Formula:
    if not (formula.names or math.isfinite(formula.evaluate({}))):
        raise InputError(_("A number or power in it is undefined, or too large."))
    return formula


def _too_deep() -> InputError:
    reason = _("It is nested too deeply: at most {most} operations can lie within each other.")
    return InputError(reason.format(most=DEEPEST_FORMULA))


def _not_arithmetic(part: str) -> InputError:
    reason = _("“{part}” cannot be used. A formula has names, numbers, + − * / ^, and {functions}.")
    return InputError(reason.format(part=shortened(part, 40), functions=", ".join(FUNCTIONS)))
