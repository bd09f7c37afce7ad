"""The outlines of the world's countries. README.md says where they come from."""
