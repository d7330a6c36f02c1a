"""What each rule of the workflow does. Jobs run in the run's state folder, and each imports only what it needs."""

import os
import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from seismo.errors import InputError
from seismo.files.atomic import write_bytes
from seismo.startup import start_quickly
from seismo.study import folder
from seismo.study.folder import DATASET, Plan, RunStopped
from seismo.study.guard import DISK_FULL, end_with_owner
from seismo.study.identity import SOLVER, source_digest

MESSAGE = "seismo stopped: "  # starts the line in which a job tells why it failed
FREE_SPACE = "Free some space, or choose another with --out."
THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


@contextmanager
def job(log: str) -> Iterator[None]:
    """Around a job's work, before numpy loads: BLAS keeps to one thread, and a failure is told in one line."""
    start_quickly()
    os.environ.update(dict.fromkeys(THREAD_VARIABLES, "1"))
    # Compiled libraries can swallow a KeyboardInterrupt, and go on to finish a file that lacks a part.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    end_with_owner(Path.cwd())
    try:
        yield
    except (OSError, MemoryError, InputError, RunStopped) as error:
        line = MESSAGE + describe(error)
        print(line, file=sys.stderr)
        with suppress(OSError):
            Path(log).write_text(line + "\n", encoding="utf-8")
        sys.exit(1)


def describe(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "there is not enough memory. Use fewer cores, or a machine with more."
    if isinstance(error, OSError) and error.errno in DISK_FULL:
        return f"the disk cannot take the results ({os.strerror(error.errno)}). {FREE_SPACE}"
    return str(error)


def prepare_records(records: str, pool: str) -> None:
    from seismo.procedures.shaking import prepare_pool

    _check_source()
    folder.save(Path(pool), prepare_pool(folder.load(Path(records))))


def _check_source() -> None:
    """Results are named for the source that planned them, so no other may compute them."""
    if source_digest(*SOLVER) != Plan.load(Path.cwd()).solver:
        raise RunStopped("seismo's source has changed since the run began, or differs on this machine.")


def solve_shard(tasks: str, pools: Sequence[str], shard: str, threads: int, scheduler: str | None) -> None:
    from seismo.study.batch import join, write_shard
    from seismo.study.solving import KINDS, solve_here

    _check_source()
    done = []

    def progress(cases: int) -> None:
        done.append(cases)
        with suppress(OSError):
            Path("progress", Path(shard).stem).write_text(str(sum(done)))

    work, memo = folder.load(Path(tasks)), Path("memo").absolute()
    paths = {Path(path).stem: Path(path) for path in pools}
    if scheduler:
        from seismo.study.remote import solve_remotely

        batches = solve_remotely(work, paths, memo, scheduler, progress)
    else:
        batches = solve_here(work, {key: folder.load(path) for key, path in paths.items()}, memo, threads, progress)
    write_shard(join(batches, KINDS), Path(shard))


def collect_dataset(layout: str, stamp: str) -> None:
    from seismo.study.batch import ShardFile, is_whole
    from seismo.study.dataset import write_netcdf
    from seismo.study.gather import Gathering

    state = Path.cwd()
    plan = Plan.load(state)
    pools = {key: state / "records" / f"{key}.pool" for key in plan.pools}
    shards = [state / "shards" / f"{name}.shard" for name in (*plan.finished, *plan.pending)]
    for path in shards:
        if not is_whole(path):
            raise folder.damaged(path)
    spectra = {key: folder.load(path).spectra for key, path in pools.items()}
    write_netcdf(
        Gathering(folder.load(Path(layout)), [ShardFile(path) for path in shards], spectra), Path("..", DATASET)
    )
    mark_done(stamp, Path("..", DATASET))
    kept = {*state.glob("shards/*.shard"), *state.glob("records/*.pool"), *state.glob("done/*.collected")}
    for path in kept - {*shards, *pools.values(), state / stamp}:
        path.unlink()


def mark_done(stamp: str, product: Path) -> None:
    """Snakemake tracks stamps, not the products: it would delete those before their replacements are whole."""
    write_bytes(Path(stamp), folder.signature(product).encode())
