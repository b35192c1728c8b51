"""Translation. Wrap every visible string in `_`, or in `N_` where it is translated later."""

import gettext
import locale
import os
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache, wraps
from typing import Any, ParamSpec, TypeVar

import resources

LANGUAGES = {"en": "English", "ja": "日本語"}

_P = ParamSpec("_P")
_T = TypeVar("_T")

_language = "en"
_catalogue = gettext.NullTranslations()


def set_language(code: str) -> None:
    global _language, _catalogue
    _language = code
    _catalogue = gettext.translation(
        "hayari", resources.FOLDER / "translations", [code], fallback=True
    )


def language() -> str:
    return _language


def cached_in_each_language(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """For a result that has words in it."""
    caches: dict[str, Any] = {code: lru_cache(8)(function) for code in LANGUAGES}
    return wraps(function)(lambda *given, **named: caches.get(_language, function)(*given, **named))


class Verbatim(str):
    """A user's words, where the catalogue's usually stand. `_` leaves them as they are."""


def _(text: str) -> str:
    # gettext answers the empty string with the catalogue's header.
    return _catalogue.gettext(text) if text and not isinstance(text, Verbatim) else str(text)


def ngettext(one: str, many: str, count: int) -> str:
    return _catalogue.ngettext(one, many, count)


def N_(text: str) -> str:
    """Mark a constant for extraction; whoever shows it calls `_`."""
    return text


def system_language() -> str:
    """For the command line, which has no Qt to ask."""
    names = [os.environ.get(key) for key in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")]
    with suppress(ValueError):
        names.append(locale.getlocale()[0])  # Windows says "Japanese_Japan"
    code = next(filter(None, names), "en")[:2].lower()
    return code if code in LANGUAGES else "en"
