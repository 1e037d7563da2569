"""The views of many runs. Each can also be drawn for a paper, or into a user's axes."""
