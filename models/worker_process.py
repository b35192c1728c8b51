"""The far end of the job runner: long calculations, in a process that has no Qt."""

import ctypes
import os
import signal
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple, Protocol

from models.base.errors import HayariError
from models.base.i18n import set_language

_SECONDS_BETWEEN_REPORTS = 0.05
CANCEL = "cancel"


class Pipe(Protocol):
    def send(self, message: Any, /) -> None: ...
    def recv(self) -> Any: ...
    def poll(self) -> bool: ...
    def close(self) -> None: ...


class Order(NamedTuple):
    function: Callable[..., object]  # takes the arguments, and `progress` by keyword
    arguments: tuple[object, ...]
    language: str


class _CancelledError(Exception):
    pass


def serve(pipe: Pipe) -> None:
    """Answers each order with any number of ("progress", share), then one other reply."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _lower_priority()
    with suppress(EOFError, OSError):  # the window has gone
        while True:
            if (order := pipe.recv()) != CANCEL:  # a cancel may arrive after its job has ended
                pipe.send(_carry_out(order, pipe))


def _lower_priority() -> None:
    """A drag in the window comes first."""
    if sys.platform == "win32":
        this_process, below_normal = ctypes.c_void_p(-1), 0x4000
        ctypes.windll.kernel32.SetPriorityClass(this_process, below_normal)
    else:
        os.nice(10)


def _carry_out(order: Order, pipe: Pipe) -> tuple[str, object]:
    next_report = 0.0

    def progress(share: float) -> None:
        nonlocal next_report
        if time.monotonic() >= next_report:
            next_report = time.monotonic() + _SECONDS_BETWEEN_REPORTS
            if pipe.poll():
                raise _CancelledError
            pipe.send(("progress", share))

    set_language(order.language)
    try:
        return "done", order.function(*order.arguments, progress=progress)
    except _CancelledError:
        return "cancelled", None
    except HayariError as error:
        return "refused", error
    except Exception:
        return "crashed", traceback.format_exc()
