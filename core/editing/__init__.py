"""A centre that is being edited in the browser: its tables as typed, and the workbook's checks on them."""
