"""The sidebar is drawn many times a second, so what it works out from a study is remembered."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_caches: list[Any] = []


def remembered(function: Function) -> Function:
    """Keeps the last answer, until forget()."""
    _caches.append(lru_cache(maxsize=1)(function))
    return cast(Function, _caches[-1])


def forget() -> None:
    for cache in _caches:
        cache.cache_clear()
