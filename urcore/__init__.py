"""Unit-root tests with finite-sample p-values."""
