"""Results for people and programs: words, tables, Plotly figures, Excel and JSON."""
