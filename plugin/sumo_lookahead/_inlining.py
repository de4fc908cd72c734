"""Spares numba from optimising a kernel that is only ever inlined, and from making machine code.

It would do both again at each level of calls, which took a quarter of the work of a first start.
"""

from types import SimpleNamespace
from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

_SKIPPED = ("_optimize_final_module", "_finalize_final_module")  # private steps of numba's


class _Part(JITCodeLibrary):  # type: ignore[misc]
    """Stays LLVM's code, to be linked into its callers."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self.finalize()
        return 0

    @property
    def codegen(self) -> Any:
        """Without machine code, there is no place to note its Python environment in."""
        return SimpleNamespace(set_env=lambda *_: None) if self._finalized else self._codegen


class InlinedOnly(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        if all(hasattr(JITCodeLibrary, step) for step in _SKIPPED):
            self.state.library = _Part(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)
