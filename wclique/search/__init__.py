"""What every method shares: `solve`, the registry, the driver, and the plan, result and trace of a search."""
