"""The docs' reference tables, derived from the code. `python -m tests.reference` rewrites them."""

from pathlib import Path

from unhas_pipeline.inputs.settings import Settings
from unhas_pipeline.inputs.settings_file import as_toml
from unhas_pipeline.warehouse.schema import VIEWS
from unhas_pipeline.warehouse.tables import PUBLIC_TABLES

DOCS = Path(__file__).parents[1] / "docs"
_MARK = "<!-- The rest is generated: python -m tests.reference -->\n"


def _settings():
    yield "\n| Key | Default | Meaning |\n|---|---|---|"
    for name, field in Settings.by_key().items():
        default = "unset" if field.default in (None, "") else f"`{as_toml(field.default)}`"
        yield f"| `{name}` | {default} | {field.description} |"


def _relations():
    for heading, relations in (("Tables", PUBLIC_TABLES), ("Views", VIEWS)):
        yield f"\n## {heading}"
        for relation in relations:
            yield f"\n### `{relation.name}`\n\n{relation.meaning}\n"
            yield "| Column | Type | Meaning |\n|---|---|---|"
            yield from (
                f"| `{name}` | {kind} | {meaning} |" for name, kind, meaning in relation.fields
            )


def current_pages():
    """Each page as it should be."""
    for name, lines in (("settings.md", _settings), ("warehouse.md", _relations)):
        written = (DOCS / name).read_text().partition(_MARK)[0]
        yield DOCS / name, written + _MARK + "\n".join(lines()) + "\n"


if __name__ == "__main__":
    for page, text in current_pages():
        page.write_text(text)
