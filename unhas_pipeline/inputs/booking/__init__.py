"""What booking desks put in their files: the columns, the forms of header, and doubtful rows."""
