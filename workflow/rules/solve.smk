rule prepare_records:
    input:
        ancient("jobs/{pool}.records"),
    output:
        "records/{pool}.pool",
    log:
        "logs/prepare_records.{pool}.log",
    threads: 1
    resources:
        mem_mb=1500,
        runtime=20,
    run:
        perform(rule, log, input[0], output[0])


rule solve_shard:
    input:
        tasks="jobs/{shard}.tasks",
        pools=pools_of_shard,
    output:
        "shards/{shard}.shard",
    log:
        "logs/solve_shard.{shard}.log",
    threads: 1
    resources:
        mem_mb=megabytes_of_shard,
        runtime=minutes_of_shard,
    run:
        perform(rule, log, input, output[0], PLAN.scheduler)
