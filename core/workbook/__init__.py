"""File to cells to checked values, or every problem at once."""
