"""The files in `published/DAY/`."""

PAGE = "index.html"
WORKBOOK = "plan.xlsx"
FRONT = "front.png"
SCHEDULE = "schedule.csv"
SPILLAGE = "spillage.csv"
CARGO = "cargo.csv"
CHANGES = "changes.csv"
