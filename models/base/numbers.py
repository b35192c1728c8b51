"""Numbers as people write them, in both directions."""

import math
import re
import unicodedata
from decimal import Decimal

from models.base.errors import InputError
from models.base.i18n import _, language

_LARGE_UNITS = {
    "en": ((1e12, " trillion"), (1e9, " billion"), (1e6, " million")),
    "ja": ((1e12, "兆"), (1e8, "億"), (1e4, "万")),
}
_UNIT_SIZES = {word.strip(): size for units in _LARGE_UNITS.values() for size, word in units}
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_DIGITS = r"(?:[1-9]\d{0,2}(?:[, ']\d{3})+|\d+)(?:\.\d*)?|\.\d+"
_TERM = re.compile(rf"((?:{_DIGITS})(?:e[+-]?\d{{1,3}})?) ?({'|'.join(_UNIT_SIZES)})? ?")
# What a Japanese input method gives for the minus, full stop and comma keys.
_KEY_LOOKALIKES = str.maketrans("−ー‐–。、", "----.,")


def plain(value: float, digits: int = 4) -> str:
    """`digits` significant digits, but every digit before the point: 0.0002, 437.7, 1,234,567."""
    if not math.isfinite(value):
        return "–" if math.isnan(value) else "∞"
    if value == 0:
        return "0"
    exponent = math.floor(math.log10(abs(value)))
    if not -13 < exponent < 15:  # beyond these, too many digits to read
        mantissa, power = f"{value:.1e}".split("e")
        return f"{mantissa.removesuffix('.0')}×10{str(int(power)).translate(_SUPERSCRIPTS)}"
    text = f"{value:,.{max(0, digits - 1 - exponent)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def editable(value: float) -> str:
    """Like `plain`, but always in a form that `parse_number` reads back."""
    text = plain(value, 6)
    return f"{value:.6g}" if "×" in text else text


def people(value: float) -> str:
    """A head count: 437.7, 52,310, 1.2 million, 120万."""
    if 0 < value < 0.001:
        return "< 0.001"
    # 5万2,310 keeps the digits that 5.23万 would lose.
    if language() == "ja" and 1e4 <= value < 1e6 and round(value) % (100 if value < 1e5 else 1000):
        return f"{round(value) // 10_000}万{round(value) % 10_000:,}"
    for size, word in _LARGE_UNITS.get(language(), _LARGE_UNITS["en"]):
        if size <= value + 0.5 < 1e15:
            return plain(value / size, 3) + word
    return plain(value, 4 if value >= 100 else 3 if value >= 1 else 2)


def whole(value: float) -> str:
    """Of things that come in ones, such as beds."""
    return people(round(value))


def rounded(value: float, digits: int = 3) -> str:
    """People, for a sentence about a model's run: 4, 479, 175,000, 1.23 million."""
    return people(float(f"{round(value) if value >= 1 else value:.{digits}g}"))


def rounded_up(value: float, digits: int = 3) -> str:
    """For beds, of which too few is the worse mistake."""
    step = 10 ** max(0, len(str(math.ceil(value))) - digits)
    return people(math.ceil(value / step) * step)


def roughly(value: float) -> str:
    """Two significant digits, for what is known no better: 0.034, 17, 5,200, 1.2 million."""
    return people(float(f"{value:.2g}"))


def rough_percent(share: float) -> str:
    """To the nearest 5%, and never as certain or impossible."""
    if 0.025 < share < 0.975:
        return percent(round(share * 20) / 20)
    return "< 5%" if share < 0.5 else "> 95%"


def percent(share: float, digits: int = 3) -> str:
    """The floor is just under the figure that it names, which rounding must not hide."""
    return "< 0.000001%" if 0 < share < 0.99e-8 else plain(share * 100, digits) + "%"


def ratio(value: float) -> str:
    """A reproduction number, to two decimals so that 0.99 and 1.01 are told apart."""
    return f"{value:.2f}" if value < 100 else plain(value, 3)


def normalise_typing(text: str) -> str:
    """Full-width and other look-alike characters as their ASCII selves."""
    # NFKC would read 10⁶ as 106.
    if any(unicodedata.category(character) == "No" for character in text):
        return text
    return unicodedata.normalize("NFKC", text).translate(_KEY_LOOKALIKES).strip().lower()


def parse_number(text: str) -> float:
    """Read 1,000, ０．０４, 2e-4, 1.2 million or 1億2000万. Refuse 1,5 rather than guess."""
    typed = normalise_typing(text)
    sign = -1 if typed.startswith("-") else 1
    rest = typed[1:] if typed.startswith(("+", "-")) else typed
    total, last_size = Decimal(0), math.inf
    while term := _TERM.match(rest):
        size = _UNIT_SIZES.get(term[2], 1.0)
        if size >= last_size:
            break
        total += Decimal(re.sub("[, ']", "", term[1])) * Decimal(size)
        rest, last_size = rest[term.end() :], size
        if not rest and math.isfinite(float(total)):
            return sign * float(total)
    if "," in typed:
        raise InputError(_("Use a point for decimals (1.5) and commas for thousands (1,500)."))
    raise InputError(_("Type a number, such as 2.5 or 1,000."))


def parse_whole(text: str) -> int:
    value = parse_number(text)
    if not value.is_integer():
        raise InputError(_("Must be a whole number."))
    return int(value)


def parse_percent(text: str) -> float:
    """80 or 80% as 0.8."""
    return round(parse_number(normalise_typing(text).removesuffix("%")) / 100, 15)
