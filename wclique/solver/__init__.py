"""The methods, their registry, and `solve`."""
