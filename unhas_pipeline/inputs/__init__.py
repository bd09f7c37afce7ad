"""Reading a data folder into domain values. `folder.DataFolder` is the way in."""
