"""Reading a table as people save it. Nothing here knows what the table is about."""
