"""The two decorators that put a function on the compiled path, and the cache behind them."""

import functools
import hashlib
import logging
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

import numba
import platformdirs
from numba.core import event
from numba.extending import register_jitable

from fowt_sim.numerics.linking import WholeProgram

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

logger = logging.getLogger(__name__)

OPTIONS: dict[str, Any] = {
    # Everything but the no-NaN and no-infinity promises, which would hide a divergence.
    "fastmath": {"afn", "arcp", "contract", "nsz", "reassoc"},
    "error_model": "numpy",
    # Without numba's runtime there is no reference counting, and allocating fails to compile.
    "_nrt": False,
    "no_cfunc_wrapper": True,
}


def kernel(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Compile `function` into any entry point that calls it. From Python it runs as Python."""
    register_jitable(**OPTIONS)(function)
    return function


def inlined(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """A kernel of a hot loop. A call would copy every field of its records, and bar vectors."""
    register_jitable(**OPTIONS, forceinline=True)(function)
    return function


def entry_point(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Compile `function` and its kernels at the first call, and keep the machine code on disk."""

    @functools.cache
    def dispatcher() -> Any:
        folder = cache_folder()
        users_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder or "")
        try:
            return numba.njit(
                cache=folder is not None, nogil=True, pipeline_class=WholeProgram, **OPTIONS
            )(function)
        finally:
            numba.config.CACHE_DIR = users_folder

    @functools.wraps(function)
    def call(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        with event.install_listener("numba:compile", _Announcer(function)):
            return cast("Result", dispatcher()(*arguments, **keywords))

    return call


def cache_root() -> Path:
    return Path(os.environ.get("FOWT_SIM_CACHE") or platformdirs.user_cache_dir("fowt-sim"))


@functools.cache
def cache_folder() -> Path | None:
    """A writable folder that belongs to the present kernel sources, if there is one."""
    folder = cache_root() / f"kernels-{kernel_fingerprint(Path(__file__).parents[1])}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        logger.warning(
            "Cannot write to %s, so compiled code is not kept. Set FOWT_SIM_CACHE to a "
            "writable folder.",
            folder,
        )
        return None
    return folder


def kernel_fingerprint(package: Path) -> str:
    """Hash every file with compiled code: numba alone would miss an edit to a callee's file."""
    digest = hashlib.sha256(numba.__version__.encode())
    for path in sorted(package.rglob("*.py")):
        source = path.read_bytes()
        if b"fowt_sim.numerics.compiling" in source:
            digest.update(source)
    return digest.hexdigest()[:16]


class _Announcer(event.Listener):  # type: ignore[misc]
    """Explains the wait when a function is compiled and not loaded from the cache."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function

    def on_start(self, compilation: Any) -> None:
        if compilation.data["dispatcher"].py_func is self.function:
            logger.warning(
                "Compiling the solver (%s). This happens once, and takes under a minute.",
                self.function.__name__.replace("_", " "),
            )

    def on_end(self, compilation: Any) -> None:
        """Nothing to say: the run goes on."""
