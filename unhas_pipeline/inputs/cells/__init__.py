"""Reading one cell as people write it: words, numbers, prices, dates and places."""
