"""Who is in today: a list that is typed, pasted or exported, and replaces all of the centre's teams."""
