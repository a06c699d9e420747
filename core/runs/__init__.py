"""Background runs, and the history that keeps them."""
