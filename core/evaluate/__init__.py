"""The figures and mail flows of any staffing, and the UKMC baseline."""
