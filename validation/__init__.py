"""Correlations, measured specimens, and their comparison with simulation."""
