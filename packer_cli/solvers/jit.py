"""How kernels are compiled.

Kernels never allocate: their callers pass in all working memory. That lets them run without Numba's
reference counting (`_nrt=False`), whose atomic operations on shared arrays would make threads wait
for each other.
"""

from collections.abc import Callable
from contextlib import suppress
from pickle import UnpicklingError
from typing import Any, TypeVar, cast

import numba
from numba.core import cgutils, types
from numba.core.caching import FunctionCache
from numba.extending import intrinsic

from packer_cli.solvers.cache import cache_folder
from packer_cli.solvers.records import Array, Record
from packer_cli.solvers.workers import NEXT_TASK

_Function = TypeVar("_Function", bound=Callable[..., Any])
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    """A damaged cache file or a full disk costs a compilation, and not the run."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # unpickling damaged data can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError, EOFError, UnpicklingError):
            super().save_overload(signature, compiled)


def kernel(function: _Function) -> _Function:
    """Called from Python; cached on disk; releases the GIL."""
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    if folder := cache_folder():
        # Numba reads this setting now; a program that imports us keeps its own.
        theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            dispatcher._cache = _ForgivingCache(function)
        finally:
            numba.config.CACHE_DIR = theirs
    return cast(_Function, dispatcher)


def subroutine(function: _Function) -> _Function:
    """Called from other kernels only."""
    return _internal(function, forceinline=False)


def inline(function: _Function) -> _Function:
    """A subroutine that is copied into its callers, as passing tuples of arrays is slow."""
    return _internal(function, forceinline=True)


def _internal(function: _Function, *, forceinline: bool) -> _Function:
    dispatcher = numba.njit(no_cpython_wrapper=True, forceinline=forceinline, **_OPTIONS)(function)
    # Left alone, Numba compiles a function again for each constant that it is called with.
    template = dispatcher.get_call_template
    dispatcher.get_call_template = lambda args, named: template(tuple(map(types.unliteral, args)), named)
    return cast(_Function, dispatcher)


def _take_task(typing_context: Any, board: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        first = context.make_array(board)(context, builder, arguments[0]).data
        counter = builder.gep(first, [context.get_constant(types.intp, NEXT_TASK)])
        return builder.atomic_rmw("add", counter, context.get_constant(types.int64, 1), "monotonic")

    return types.int64(board), generate


def _lowest_bit(typing_context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(types.boolean, True))

    return types.int64(types.int64), generate


def _copy(typing_context: Any, target: Any, source: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        cgutils.raw_memcpy(builder, *arguments, context.get_constant(types.intp, 1), target.size)

    return (types.void(target, source), generate) if target == source else None


def _copy_first(typing_context: Any, target: Any, source: Any, count: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        to, of = (context.make_array(target)(context, builder, array) for array in arguments[:2])
        cgutils.raw_memcpy(builder, to.data, of.data, arguments[2], to.itemsize)

    return (types.void(target, source, types.intp), generate) if target == source else None


# Numba assigns records byte by byte, several times slower than these: copy(target, source) for one
# record, and copy_first(target, source, count) for the start of an array.
copy: Callable[[Record, Record], None] = intrinsic(_copy)
copy_first: Callable[[Array, Array, int], None] = intrinsic(_copy_first)
# The number of a task that no other thread gets.
take_task: Callable[[Array], int] = intrinsic(_take_task)
# The position of the lowest set bit of a word that is not zero.
lowest_bit: Callable[[int], int] = intrinsic(_lowest_bit)
