"""The dashboard. A deep link on a cold server runs a page file without app.py, so each calls it."""
