"""Reading a table as people save it. The caller declares its columns and rules."""
