"""The default method, `solve_all` and `estimate`. They are built for speed; strategy.py decides which search runs."""
