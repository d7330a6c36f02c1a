import sys
from pathlib import Path

from seismo.study.steps import job, mark_done

with job(snakemake.log[0]):
    sys.modules["dask"] = None  # or xarray spends a tenth of this job importing it, to find no dask array
    from seismo.report.build import write_report

    mark_done(snakemake.output[0], write_report(Path("..")))
