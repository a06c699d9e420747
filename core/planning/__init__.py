"""From checked input to scored plans: the one path that every front end takes."""
