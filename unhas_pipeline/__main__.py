"""`python -m unhas_pipeline` is the `unhas` command."""

from unhas_pipeline.cli.main import main

main()
