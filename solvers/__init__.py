"""Finite-element solvers: a mesh and dimensionless numbers in, NumPy fields and integrals out."""
