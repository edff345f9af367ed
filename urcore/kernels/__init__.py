"""The compiled loops. They check nothing, and mark a series that they cannot fit with NaN."""
