"""What every process of seismo's own does first."""

import atexit
import gc
import threading


def start_quickly() -> None:
    """Importing the scientific libraries makes a million lasting objects, which Python would keep searching for
    garbage, and would search once more on leaving. That is a fifth of a short job."""
    gc.set_threshold(100_000, 20, 100)
    atexit.register(gc.freeze)


def run_snakemake() -> None:
    """Snakemake's command line. Its limit on the rate of jobs leaves a timer, which Python would wait a second for."""
    start_quickly()
    from snakemake.cli import main

    try:
        main()
    finally:
        for thread in threading.enumerate():
            if isinstance(thread, threading.Timer):
                thread.cancel()
