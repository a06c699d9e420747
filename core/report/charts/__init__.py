"""Plotly figures. They take their fonts and background from the page, light or dark."""
