"""Dagster's webserver, with the published files in front of its own routes."""

from dagster_webserver import app, cli
from dagster_webserver.webserver import DagsterWebserver
from starlette.routing import BaseRoute

from unhas_pipeline.pipeline.locations import site_at
from unhas_pipeline.serving.published import published_routes


class _Webserver(DagsterWebserver):
    def build_routes(self) -> list[BaseRoute]:
        return [*published_routes(site_at()), *super().build_routes()]


if __name__ == "__main__":
    app.DagsterWebserver = _Webserver  # type: ignore[misc]
    cli.main()
