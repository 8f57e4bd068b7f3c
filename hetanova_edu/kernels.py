"""Jupyter kernels of this very interpreter, for the book, the lab, the lecture and grading.

This module needs the ``course`` extra.
"""

import os
from pathlib import Path
from typing import Any

import zmq
from ipykernel.kernelspec import write_kernel_spec
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager

AT_ONCE = min(os.cpu_count() or 1, 4)  # Each kernel takes a few hundred megabytes.
ENCRYPTION = "auto" if zmq.has("curve") else "disabled"  # Kernels warn when they go without.
INLINE = "module://matplotlib_inline.backend_inline"
# These would make the same cell behave differently from one computer to the next.
PERSONAL = ("PYTHONIOENCODING", "PYTHONOPTIMIZE", "PYTHONSTARTUP", "PYTHONWARNINGS", "MATPLOTLIBRC")


def kernel_manager(**options: Any) -> AsyncKernelManager:
    """Return a manager for running one notebook."""
    return AsyncKernelManager(
        # With no folders to search, "python3" cannot be some other environment's kernel.
        kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),
        transport_encryption=ENCRYPTION,
        **options,
    )


def kernel_environment(scratch: Path) -> dict[str, str]:
    """Return the environment of a kernel that runs beside others, with nobody watching."""
    return {
        **{name: value for name, value in os.environ.items() if name not in PERSONAL},
        "PYTHONUTF8": "1",  # Files and printed text, whatever the system's locale.
        "MPLBACKEND": INLINE,
        "IPYTHONDIR": str(scratch / "ipython"),  # None of the user's start-up files.
        "OMP_NUM_THREADS": "1",
        "OPENBLAS_NUM_THREADS": "1",
        # Or glibc returns memory after each batch of a simulation, which takes a third of its time.
        "MALLOC_TOP_PAD_": str(2**26),
    }


def offer_kernel(data: Path) -> None:
    """Make a server look in `data` first, where our "python3" hides any other of that name."""
    write_kernel_spec(data / "kernels" / "python3")
    prepend_to_path("JUPYTER_PATH", data)


def prepend_to_path(variable: str, folder: Path) -> None:
    """Put `folder` at the front of a search path."""
    os.environ[variable] = os.pathsep.join(filter(None, [str(folder), os.environ.get(variable)]))
