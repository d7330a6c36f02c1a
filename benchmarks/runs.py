"""Timing the real command, from the start of its process to the end."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil

STOREY_MODEL = {"type": "storeys", "storeys": 16, "storey_height": 3.5, "floor_weight": 10_000}
STOREY_MODEL |= {"stiffness_x": 1.0e6, "stiffness_y": 1.2e6}
FRAME = {"type": "frame", "storeys": 16, "bays_x": [6] * 7, "bays_y": [6] * 5, "mass_offset": [1.0, 1.0]}


@dataclass(frozen=True)
class Measured:
    seconds: float  # on the clock
    kernel_seconds: dict[str, float]  # by kernel, of all its jobs together
    megabytes: float  # the most that all its processes held at once
    dataset_megabytes: float

    @property
    def outside_kernels(self) -> str:
        """For a run on one core."""
        inside = ", ".join(f"{name} {seconds / self.seconds:.1%}" for name, seconds in self.kernel_seconds.items())
        return f"{1 - sum(self.kernel_seconds.values()) / self.seconds:.1%} outside the kernels ({inside})"


def far_field_study(building: dict[str, Any], grid: dict[str, Any], **analysis: Any) -> dict[str, Any]:
    return {
        "site": {"ss": 0.8, "s1": 0.4, "tl": 20, "site_class": "SD"},
        "design": {"system": "rc-special-moment-frame"},
        "building": building,
        "analysis": {"scaling": "fit", **analysis},
        "record_sets": {"far-field": "p695-far-field"},
        "grid": grid,
    }


def timed_run(study: dict[str, Any], cores: int, watch_memory: bool = False) -> Measured:
    """In a new folder, so that nothing is reused, and held to that many cores."""
    allowed = sorted(os.sched_getaffinity(0))[:cores]
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as log:
        Path(folder, "study.yaml").write_text(json.dumps(study))
        start, most = time.perf_counter(), 0
        process = psutil.Popen(
            [sys.executable, "-m", "seismo", "run", folder, "--cores", str(cores)],
            stdout=log,
            stderr=subprocess.STDOUT,
            env=os.environ | {"PYTHONPATH": str(Path(__file__).with_name("hooks")), "KERNEL_TIMES": folder},
            preexec_fn=lambda: os.sched_setaffinity(0, allowed),
        )
        while watch_memory and process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                most = max(most, sum(each.memory_info().rss for each in (process, *process.children(recursive=True))))
            time.sleep(0.2)
        if process.wait():
            log.seek(0)
            raise RuntimeError(log.read())
        seconds = time.perf_counter() - start
        in_kernels: dict[str, float] = defaultdict(float)
        for file in sorted(Path(folder).glob("*.seconds")):
            in_kernels[file.name.partition(".")[0]] += float(file.read_text())
        return Measured(seconds, in_kernels, most / 1e6, Path(folder, "results/study.nc").stat().st_size / 1e6)
