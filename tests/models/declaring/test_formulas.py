"""Formulas come from files that others send."""

import math
import os
import random

import numpy as np
import pytest

from gui.widgets.typeset import typeset
from models.base.errors import HayariError, InputError
from models.checking.project_checks import check_project
from models.declaring.parsing import parse
from models.files.project_file import decode_project, encode_project
from models.solving.single import solve
from tests.helpers import own_project

INFECTION = ("S", "I", "beta * S * I / N")


def solved(project):
    return solve(decode_project(encode_project(project)).scenarios[0])


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-x ^ 2", -9),
        ("2 ^ x ^ 2", 512),
        ("x - 2 - 1", 0),
        ("12 / x / 2", 2),
        ("min(x, 2 * x, 2.5)", 2.5),
        ("２ × ｘ²", 18),
        ("10⁵ * x", 3e5),
        ("10²³ * x⁻¹", 1e23 / 3),
        ("lambda * exp(log(sqrt(x)))", 2 * math.sqrt(3)),
        ("1 - exp(-1e-20 * x)", 3e-20),
    ],
)
def test_arithmetic(text, value):
    assert parse(text).evaluate({"x": 3.0, "lambda": 2.0}) == pytest.approx(value, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("rate", "named"),
    [
        ("gama * I", "“gama” is unknown"),
        ("gamma I", "syntax"),
        ("gamma * (I", "syntax"),
        ("", "no formula"),
        ("I ^ 1000", "at most 50"),
        ("9 ^ 9 ^ 9 ^ 9 * I", "at most 50"),
        ("1e999 * I", "too large"),
        ("(" * 300 + "I" + ")" * 300, "nested too deeply"),
        ("-" * 900 + "I", "nested too deeply"),
        ("I + " * 400 + "I", "at most 1,000 characters"),
        ("__import__('os')", "cannot be used"),
        ("I.real", "cannot be used"),
        ("sin(I)", r"“sin\(” cannot be used"),
        ("I if S else R", "syntax"),
        ("min(I, 1,000)", "without commas"),
        ("min(I, 1,500 * k)", "without commas"),
        ("gamma * N", "drain I even when that is empty"),
    ],
)
def test_a_bad_formula_is_refused_by_name(rate, named):
    with pytest.raises(InputError, match=named) as refusal:
        solved(own_project(INFECTION, ("I", "R", rate)))
    assert refusal.value.field == "models[0].flows[1].rate"


@pytest.mark.parametrize("name", ["N", "min", "day", "Rt", "I_p5", "S", "a b", "2x", "_x", ""])
def test_a_name_that_clashes_is_refused(name):
    with pytest.raises(InputError, match=f"“{name}”"):
        check_project(own_project(INFECTION, parameters={"beta": 0.5, "gamma": 0.2, name: 1}))


@pytest.mark.parametrize("name", ["lambda", "np", "self", "t", "state", "print", "回復率"])
def test_any_other_name_is_only_a_name(name):
    usual = solved(own_project(INFECTION, ("I", "R", "gamma * I")))
    values = {"beta": 0.5, name: 0.2}
    named = solved(
        own_project(INFECTION, ("I", "R", f"{name} * I"), parameters=values, removal=name)
    )
    np.testing.assert_array_equal(named.infectious, usual.infectious)


@pytest.mark.parametrize(
    ("rate", "named"),
    [
        ("gamma * I * (1 - I / 1000)", "turns negative"),
        ("I * sqrt(1 - I / 1000) / 5", "is undefined"),
    ],
)
def test_a_rate_that_goes_wrong_is_refused_with_its_day(rate, named):
    with pytest.raises(HayariError, match=f"I → R {named} on day [5-7]"):
        solved(own_project(INFECTION, ("I", "R", rate)))


def test_a_tiny_term_is_never_lost():
    project = own_project(
        ("S", "I", "beta * S * I / N + 1e-9 * S"),
        ("I", "R", "gamma * I"),
        parameters={"beta": 0.1, "gamma": 0.2},
        initial={"I": 0},
        days=300,
    )
    assert solved(project).infectious[-1] == pytest.approx(1e-3 / 0.1, rel=1e-5)


def random_formula(chance, depth):
    if not depth or chance.random() < 0.2:
        return chance.choice(["S", "I", "R", "N", "beta", "gamma", "0", "1", "0.5", "2", "1e300"])
    one, other = (random_formula(chance, depth - 1) for _ in range(2))
    forms = [
        "({} + {})",
        "({} - {})",
        "{} * {}",
        "{} / {}",
        "{} ^ {}",
        "min({}, {})",
        "max({}, {})",
    ]
    return chance.choice([*forms, "exp({})", "log({})", "sqrt({})", "-{}"]).format(one, other)


def test_fuzzed_formulas_are_refused_or_sound(qapp):
    sound = 0
    for seed in range(int(os.environ.get("HAYARI_FUZZ", "250"))):
        chance = random.Random(seed)
        rate = f"gamma * I * {random_formula(chance, 2)}"
        if seed % 3 == 0:
            at = chance.randrange(len(rate))
            rate = rate[:at] + chance.choice("()*,.[]'\\\0\n#;:_j１é") + rate[at + 1 :]
        try:
            result = solved(own_project(INFECTION, ("I", "R", rate), days=20))
        except HayariError:
            continue
        sound += 1
        assert typeset(rate, {}, 12).width > 0
        assert min(people.min() for people in result.compartments.values()) >= 0, rate
        np.testing.assert_allclose(sum(result.compartments.values()), 1e6, rtol=1e-7, err_msg=rate)
    assert sound > 50
