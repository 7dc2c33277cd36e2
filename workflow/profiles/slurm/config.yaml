# snakemake --profile workflow/profiles/slurm --config corpus=PATH results=DIR
# Needs `pip install --editable '.[slurm]'`. See docs/scale.md.
executor: slurm
jobs: 100
latency-wait: 60
retries: 1
# Each rule declares its own memory and time. Name your partition and account if Slurm needs them:
# default-resources:
#   slurm_partition: short
#   slurm_account: mine
