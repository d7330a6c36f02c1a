rule collect_dataset:
    input:
        layout=ancient(f"jobs/{PLAN.dataset}.layout"),
        shards=expand("shards/{shard}.shard", shard=PLAN.pending),
        pools=expand("records/{pool}.pool", pool=PLAN.pools),
    output:
        COLLECTED,
    log:
        "logs/collect_dataset.log",
    threads: 1
    resources:
        mem_mb=1500 + PLAN.cases // 2000,
        runtime=PLAN.collect_minutes,
    run:
        perform(rule, log, input.layout, output[0])


rule write_report:
    input:
        COLLECTED,
    output:
        REPORTED,
    log:
        "logs/write_report.log",
    threads: 1
    resources:
        mem_mb=2000 + PLAN.cases // 500,
        runtime=PLAN.collect_minutes,
    run:
        perform(rule, log, output[0])
