"""Sweeps, checks of a correlation, and fits."""
