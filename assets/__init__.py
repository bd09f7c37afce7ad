"""The Dagster layer. It is installed as `unhas_pipeline.assets`; `definitions.py` is the way in."""
