"""The register: all that the desk knows, as things and the changes that were made to them."""
