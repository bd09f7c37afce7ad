"""The files in `published/DAY/`."""

PAGE = "index.html"
WORKBOOK = "plan.xlsx"
FRONT = "front.png"
SCHEDULE = "schedule.csv"
SPILLAGE = "spillage.csv"
CHANGES = "changes.csv"
