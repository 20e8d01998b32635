"""How kernels are compiled.

Kernels never allocate: their callers pass in all working memory. That lets them run without Numba's
reference counting (`_nrt=False`), whose atomic operations on shared arrays would make threads wait
for each other.

Some of this takes private names of Numba. Where a release has dropped one, the kernels still work, and are
only slower to compile or to run.
"""

import atexit
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from pickle import UnpicklingError
from typing import Any, TypeVar, cast

from packer_cli.solvers.cache import cache_folder, discard_damaged, seal
from packer_cli.solvers.records import Array, Record
from packer_cli.solvers.runtime import loading_native_code
from packer_cli.solvers.workers import NEXT_TASK

with loading_native_code():
    import numba
    from numba.core import cgutils, event, types
    from numba.extending import intrinsic

_Function = TypeVar("_Function", bound=Callable[..., Any])

DECLARED: list[Callable[..., Any]] = []  # every function that is to be compiled


def kernel(function: _Function) -> _Function:
    """Called from Python; cached on disk; releases the GIL."""
    dispatcher = _dispatcher(function, nogil=True)
    if folder := _sound_folder():
        # Numba reads this setting now; a program that imports us keeps its own.
        theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            dispatcher._cache = _forgiving_cache(dispatcher, folder)
        except (AttributeError, ImportError, TypeError):
            dispatcher = _dispatcher(function, nogil=True, cache=True)
            atexit.register(seal, folder)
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
    dispatcher = _dispatcher(function, **_if_known(no_cpython_wrapper=True, forceinline=forceinline))
    # Left alone, Numba compiles a function again for each constant that it is called with.
    with suppress(AttributeError):
        template, unliteral = dispatcher.get_call_template, types.unliteral
        dispatcher.get_call_template = lambda args, named: template(tuple(map(unliteral, args)), named)
    return cast(_Function, dispatcher)


@contextmanager
def watching(on_start: Callable[[], None], on_end: Callable[[Callable[..., Any]], None]) -> Iterator[None]:
    """Tells when the compilation of any function starts, and which one has ended."""

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _: Any) -> None:
            on_start()

        def on_end(self, ended: Any) -> None:
            on_end(ended.data["dispatcher"].py_func)

    with event.install_listener("numba:compile", Listener()):
        yield


def _dispatcher(function: Callable[..., Any], **options: bool) -> Any:
    DECLARED.append(function)
    return numba.njit(error_model="numpy", **_if_known(_nrt=False, no_cfunc_wrapper=True), **options)(
        function
    )


def _if_known(**options: bool) -> dict[str, bool]:
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return {}
    return {name: value for name, value in options.items() if hasattr(CPUTargetOptions, name)}


@cache
def _sound_folder() -> Path | None:
    folder = cache_folder()
    return folder if folder and discard_damaged(folder) else None


def _forgiving_cache(dispatcher: Any, folder: Path) -> Any:
    """With this, an unreadable cache file or a full disk costs a compilation, and not the run."""
    from numba.core.caching import FunctionCache

    load, save, flush = FunctionCache.load_overload, FunctionCache.save_overload, FunctionCache.flush
    if not hasattr(dispatcher, "_cache"):
        raise AttributeError("_cache")

    class ForgivingCache(FunctionCache):  # type: ignore[misc]
        def load_overload(self, *arguments: Any) -> Any:
            try:
                return load(self, *arguments)
            except Exception:  # unpickling can raise anything
                with suppress(OSError):
                    flush(self)
                return None

        def save_overload(self, *arguments: Any) -> None:
            with suppress(OSError, EOFError, UnpicklingError):
                save(self, *arguments)
            seal(folder)

    return ForgivingCache(dispatcher.py_func)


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
