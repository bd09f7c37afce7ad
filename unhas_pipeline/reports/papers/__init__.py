"""What is printed or opened in a spreadsheet: the crews' PDF, the workbook and the CSV files."""
