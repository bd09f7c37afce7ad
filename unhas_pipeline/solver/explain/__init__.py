"""From a chosen draft to named flights, spillage and reasons."""
