"""From a chosen candidate to named flights, spillage and reasons."""
