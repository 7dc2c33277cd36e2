"""What the Snakemake workflow needs: its settings, its plan, its jobs and its results."""
