"""Poses the problem for the solver, and keeps the longest wait."""
