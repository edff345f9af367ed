"""Tests for users: check the input, pick the null distribution, and return a result."""
