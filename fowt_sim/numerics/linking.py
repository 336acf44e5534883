"""Compiling an entry point and its kernels as one program.

numba passes every field of every record as an argument of its own: some 700 words for the whole
system, most of which a kernel never reads. LLVM drops those only from private functions.
"""

from typing import Any

from llvmlite.binding import Linkage
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class WholeProgram(Compiler):  # type: ignore[misc]
    def define_pipelines(self) -> Any:
        library = _PrivateKernels(self.state.targetctx.codegen(), self.state.func_id.func_qualname)
        library.enable_object_caching()
        self.state.library = library
        return super().define_pipelines()


class _PrivateKernels(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_final_module(self) -> None:
        """If numba stops calling this, the code is still right, and only slower."""
        for function in self._final_module.functions:
            if not function.is_declaration and function.linkage == Linkage.linkonce_odr:
                function.linkage = Linkage.internal
        super()._optimize_final_module()
