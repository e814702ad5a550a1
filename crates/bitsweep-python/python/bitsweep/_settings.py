"""The arguments that questions share, checked before any work starts."""

import math
import operator
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, TypedDict

from bitsweep import _native

Size = int | str
Window = list[list[float]]
"""The lower walls along three axes, and the upper."""


class Options(TypedDict, total=False):
    """What every question takes. The package's docstring describes them."""

    memory: Size
    threads: int | None
    method: Literal["auto", "paper"]
    page_cache: Size | None


@dataclass(frozen=True)
class Settings:
    memory: int
    threads: int | None
    is_paper: bool
    page_cache: int | None
    window: Window | None = None

    @classmethod
    def of(cls, options: Options, *, is_mapped: bool) -> "Settings":
        if unknown := options.keys() - Options.__annotations__.keys():
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        threads, method, page_cache = options.get("threads"), options.get("method", "auto"), options.get("page_cache")
        if method not in ("auto", "paper"):
            raise ValueError(f"method is 'auto' or 'paper', not {method!r}")
        if page_cache is None and not is_mapped:
            page_cache = sys.maxsize
        return cls(
            memory=size("memory", options.get("memory", "64MiB")),
            threads=None if threads is None else at_least(1, "threads", threads),
            is_paper=method == "paper",
            page_cache=None if page_cache is None else size("page_cache", page_cache),
        )


def size(name: str, value: Size) -> int:
    return _native.parse_size(value) if isinstance(value, str) else at_least(0, name, value)


def at_least(least: int, name: str, value: int) -> int:
    if operator.index(value) < least:
        raise ValueError(f"{name} must be at least {least}, not {value}")
    return min(operator.index(value), sys.maxsize)


def distance(within: float) -> float:
    if not 0 <= within < math.inf:
        raise ValueError("the distance must be finite, and not negative")
    return float(within)


def kind_names(kinds: str | Iterable[str] | None) -> list[str]:
    names = list(_native.KINDS if kinds is None else [kinds] if isinstance(kinds, str) else kinds)
    if unknown := [name for name in names if name not in _native.KINDS]:
        raise ValueError(f"the kinds are {', '.join(_native.KINDS)}, and not {unknown[0]!r}")
    return names
