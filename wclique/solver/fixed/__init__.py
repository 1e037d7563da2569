"""The fixed-order family: the order and the bounds are settled once, before the search."""
