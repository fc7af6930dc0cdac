"""Reducing the readings of a test rig."""
