"""Loaded by every Python of a timed run. A worker writes down the time that it spent in the kernels.

They are THA's and the condensation of frames. Each one's first call is left out, since it loads the compiled code.
"""

import atexit
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any


def time_calls(owner: Any, name: str) -> None:
    kernel: Callable[..., Any] = getattr(owner, name)
    seconds: list[float] = []

    def timed(*arguments: Any) -> Any:
        start = time.perf_counter()
        result = kernel(*arguments)
        seconds.append(time.perf_counter() - start)
        return result

    setattr(owner, name, timed)
    file = Path(os.environ["KERNEL_TIMES"], f"{name}.{os.getpid()}.seconds")
    atexit.register(lambda: file.write_text(str(sum(seconds[1:]))))


if sys.orig_argv[-1] == "seismo.worker":
    from seismo.startup import start_quickly

    start_quickly()
    from seismo.dynamics.peaks import Superposition
    from seismo.structure.frame import model

    time_calls(Superposition, "peaks")
    time_calls(model, "condense")
