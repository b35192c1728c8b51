"""A flow's rate in plain words, and the formula that each wording stands for."""

import re
from collections.abc import Iterable
from itertools import chain, count
from typing import NamedTuple

from msgspec.structs import replace

from models.base.i18n import _
from models.base.tuples import with_item
from models.checking.limits import LONGEST_NAME
from models.checking.model_checks import is_infection
from models.declaring.parsing import LONGEST_FORMULA, plain_text
from models.project.own_model import OwnFlow, OwnModel, OwnParameter

INFECTION, DAYS, DAILY_SHARE, FORMULA = "infection", "days", "daily share", "formula"
SHARE_OF = "share of "  # and then the index of the flow that it is a share of
# Only for a new arrow to have some rate, until the user types one.
_USUAL_DAYS, _USUAL_SHARE, _USUAL_CAPACITY = 7.0, 0.3, 100.0


class RateWording(NamedTuple):
    kind: str
    number: str = ""  # the parameter that is its days or its share
    is_rate: bool = False  # then that is 1 ÷ the days
    capacity: str = ""  # the parameter that is the most in a day


def wordings_for(own: OwnModel, index: int) -> dict[str, str]:
    """Those that make sense for this arrow. The first is the likeliest."""
    flow, options = own.flows[index], {}
    if is_infection(own, flow) and flow.source:
        options[INFECTION] = _("Infection")
    if flow.source:
        options[DAYS] = _("After an average of some days")
        for number, other in enumerate(own.flows):
            if number != index and other.source == flow.source and _can_share(own, index, number):
                text = _("A share of those going to {name}")
                options[f"{SHARE_OF}{number}"] = text.format(name=other.target or _("outside"))
    options[DAILY_SHARE] = (
        _("A share each day") if flow.source else _("A share of the population each day")
    )
    return options | {FORMULA: _("A formula")}


def wording_of(own: OwnModel, index: int) -> RateWording:
    flow, known = own.flows[index], {parameter.name: parameter for parameter in own.parameters}
    rate, capacity = _without_capacity(own, _whole_rate(own, flow.rate))
    words = rate.split()
    if words[1:2] == ["*"] and words[0] in known and known[words[0]].is_share:
        for number, other in enumerate(own.flows):
            is_shared = other.source == flow.source and _rest_of(words[0]) in _given(own, other)
            if is_shared and rate == _share_of(other.rate, words[0]):
                return RateWording(f"{SHARE_OF}{number}", words[0], capacity=capacity)
        if words[2:] == [flow.source]:
            return RateWording(DAILY_SHARE, words[0], capacity=capacity)
    if flow.source is None and words[1:] == ["*", "N"] and words[0] in known:
        return RateWording(DAILY_SHARE, words[0], capacity=capacity)
    if len(words) == 3 and words[:2] == [flow.source, "/"] and words[2] in known:
        return RateWording(DAYS, words[2], capacity=capacity)
    if words[1:] == ["*", flow.source] and words[0] in known:
        return RateWording(DAYS, words[0], is_rate=True, capacity=capacity)
    if found := re.fullmatch(
        rf"(?:(\w+) \* )?{re.escape(own.contact)} \* {flow.source} \* [\w +()]+ / N", rate
    ):
        return RateWording(INFECTION, found[1] if found[1] in known else "", capacity=capacity)
    return RateWording(FORMULA, capacity=capacity)


def with_arrow(own: OwnModel, source: str | None, target: str | None) -> OwnModel:
    """It comes last, with the likeliest rate."""
    index = len(own.flows)
    own = replace(own, flows=(*own.flows, OwnFlow(source=source, target=target, rate="")))
    return with_wording(own, index, next(iter(wordings_for(own, index))))


def without_arrow(own: OwnModel, index: int) -> OwnModel:
    own = _with_share_given_back(own, index)
    return replace(own, flows=with_item(own.flows, index))


def with_wording(own: OwnModel, index: int, kind: str) -> OwnModel:
    """Its capacity stays, and so does the share that other arrows take of it."""
    before = wording_of(own, index)
    if kind in (FORMULA, before.kind):
        return own
    own = _with_share_given_back(own, index)
    flow = own.flows[index]
    if kind == INFECTION:
        own, rate = _with_infection(own, flow)
    elif kind == DAYS:
        label = _("Days from {source} to {target}")
        own, days = _with_number(own, flow, "days", label, _USUAL_DAYS, _("days"), (0.5, 60))
        rate = f"{flow.source} / {days}"
    elif kind == DAILY_SHARE:
        label = _("Share a day from {source} to {target}")
        # Births and arrivals are too small a share of everyone for a slider in per cent.
        usual, span = (0.1, None) if flow.source else (1e-5, (1e-7, 1e-3))
        own, share = _with_number(own, flow, "share", label, usual, usual_span=span)
        rate = f"{share} * {flow.source or 'N'}"
    else:
        other = int(kind.removeprefix(SHARE_OF))
        label = _("Share of {source} going to {target}")
        own, share = _with_number(own, flow, "share", label, _USUAL_SHARE)
        whole = _bracketed(own.flows[other].rate)
        own, rate = with_rate(own, other, _rest_of(share) + whole), f"{share} * {whole}"
    return _with_whole_rate(own, index, _limited(rate, before.capacity))


def with_capacity(own: OwnModel, index: int, *, is_limited: bool) -> OwnModel:
    """If other arrows take shares of it, the capacity is for all of them together."""
    rate, is_shared = own.flows[index].rate, bool(_takers(own, index))
    rate, capacity = _without_capacity(own, _whole_rate(own, rate) if is_shared else rate)
    if is_limited and not capacity:
        label = _("Capacity from {source} to {target}")
        own, capacity = _with_number(
            own, own.flows[index], "capacity", label, _USUAL_CAPACITY, _("a day"), (1, 10_000)
        )
    edit = _with_whole_rate if is_shared else with_rate
    return edit(own, index, _limited(rate, capacity if is_limited else ""))


def with_rate(own: OwnModel, index: int, rate: str) -> OwnModel:
    flow = replace(own.flows[index], rate=plain_text(rate[: 2 * LONGEST_FORMULA]))
    return replace(own, flows=with_item(own.flows, index, flow))


def free_name(own: OwnModel, candidates: Iterable[str]) -> str:
    """One of them, or else the last with a number."""
    taken, names = {"N", *own.compartment_names, *own.parameter_names}, [*candidates]
    numbered = (f"{names[-1]}{number}" for number in count(2))
    return next(name for name in chain(names, numbered) if name not in taken)


def _with_infection(own: OwnModel, flow: OwnFlow) -> tuple[OwnModel, str]:
    """By those whom its own cases become, so that each strain has its own."""
    roles, reached, size = {c.name: c.role for c in own.compartments}, {flow.target}, 0
    while size < (size := len(reached)):
        reached |= {f.target for f in own.flows if f.source in reached and not is_infection(own, f)}
    every = [name for name, role in roles.items() if role in ("infectious", "hidden")]
    spreaders = " + ".join(
        [name for name in every if name in reached] or every or [str(flow.target)]
    )
    rate = f"{own.contact} * {flow.source} * {_bracketed(spreaders)} / N"
    if roles[str(flow.source)] == "susceptible":
        return own, rate
    label = _("Risk left to {source}, against the susceptible's")
    own, risk = _with_number(own, flow, "risk", label, _USUAL_SHARE)
    return own, f"{risk} * {rate}"


def _with_number(
    own: OwnModel,
    flow: OwnFlow,
    stem: str,
    label: str,
    default: float,
    unit: str = "",
    usual_span: tuple[float, float] | None = None,
) -> tuple[OwnModel, str]:
    """One with no span is a share."""
    ends = {"source": flow.source or _("outside"), "target": flow.target or _("outside")}
    if stem not in ("capacity", "risk"):
        stem = f"{stem}_{flow.source or ''}{flow.target or ''}"
    name = free_name(own, [stem[: LONGEST_NAME - 4]])  # leaves room for a number
    added = OwnParameter(
        name=name,
        default=default,
        label=label.format(**ends),
        unit=unit,
        usual=usual_span,
        is_share=not usual_span,
    )
    return replace(own, parameters=(*own.parameters, added)), name


def _rest_of(share: str) -> str:
    return f"(1 - {share}) * "


def _whole_rate(own: OwnModel, rate: str) -> str:
    """Before other arrows have taken their shares of it."""
    shares = [_rest_of(parameter.name) for parameter in own.parameters if parameter.is_share]
    while taken := next(filter(rate.startswith, shares), ""):
        rate = rate.removeprefix(taken)
    return rate


def _given(own: OwnModel, flow: OwnFlow) -> str:
    """The factors in front of its whole rate."""
    return flow.rate.removesuffix(_whole_rate(own, flow.rate))


def _share_of(rate: str, share: str) -> str:
    return f"{share} * {rate.partition(_rest_of(share))[2]}"


def _takers(own: OwnModel, index: int) -> list[int]:
    """The arrows that take a share of this one."""
    return [n for n in range(len(own.flows)) if wording_of(own, n).kind == f"{SHARE_OF}{index}"]


def _can_share(own: OwnModel, taker: int, giver: int) -> bool:
    """A share of a share could come round in a circle, or outlive the arrow between."""
    is_chain = _takers(own, taker) or wording_of(own, giver).kind.startswith(SHARE_OF)
    return not is_chain or taker in _takers(own, giver)


def _with_whole_rate(own: OwnModel, index: int, whole: str) -> OwnModel:
    """The arrows that take a share of it go on taking that share."""
    given = _given(own, own.flows[index])
    rate = given + _bracketed(whole) if given else whole
    for number in _takers(own, index):
        taker = wording_of(own, number)
        own = _with_whole_rate(own, number, _limited(_share_of(rate, taker.number), taker.capacity))
    return with_rate(own, index, rate)


def _with_share_given_back(own: OwnModel, index: int) -> OwnModel:
    wording = wording_of(own, index)
    if not wording.kind.startswith(SHARE_OF):
        return own
    for number, other in enumerate(own.flows):  # a later share is one of what this one left
        if other.source == own.flows[index].source:
            own = with_rate(own, number, other.rate.replace(_rest_of(wording.number), "", 1))
    return own


def _limited(rate: str, capacity: str) -> str:
    return f"min({rate}, {capacity})" if capacity else rate


def _without_capacity(own: OwnModel, rate: str) -> tuple[str, str]:
    found = re.fullmatch(r"min\((.+), (\w+)\)", rate)
    is_whole = (
        found
        and found[2] in own.parameter_names
        and not re.search("[(),]", _outside_brackets(found[1]))
    )
    return (found[1], found[2]) if found and is_whole else (rate, "")


def _outside_brackets(text: str) -> str:
    inner = re.compile(r"\([^()]*\)")
    while inner.search(text):
        text = inner.sub("", text)
    return text


def _bracketed(rate: str) -> str:
    return f"({rate})" if re.search("[+-]", _outside_brackets(rate)) else rate
