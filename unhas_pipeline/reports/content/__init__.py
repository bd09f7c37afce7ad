"""What the pages and papers say of a day, whatever their form."""
