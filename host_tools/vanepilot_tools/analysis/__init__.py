"""What logs and polars say about a boat."""
