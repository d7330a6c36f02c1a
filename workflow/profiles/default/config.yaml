# seismo locks the folder itself, with a lock that ends with its process. It writes each file whole or not at all, and
# names it by its content, so Snakemake needs no memory of earlier runs.
nolock: true
ignore-incomplete: true
keep-incomplete: true
drop-metadata: true
rerun-triggers: [mtime]
scheduler: greedy
force-use-threads: true  # a rule only waits for one of seismo's workers, so it needs no process of its own
retries: 1  # on a cluster, a shard's second try asks for twice the memory and time
