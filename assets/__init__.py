"""The Dagster layer. It is installed as `unhas_pipeline.assets`; `definitions.py` is the way in."""

from unhas_pipeline.domain.garbage import collect_rarely

collect_rarely()  # each run is a new process, and this is the first that it loads of ours
