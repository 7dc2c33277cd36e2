"""Questions to an annotated corpus, answered by DuckDB from its Parquet files."""
