"""Limit distributions and closed forms: numbers that need no simulation."""
