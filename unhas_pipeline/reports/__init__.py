"""What people read: the day's files, the charts and the terminal's summaries."""
