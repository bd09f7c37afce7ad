"""The steps of planning a day, which join the inputs, the solver, the warehouse and the reports."""
