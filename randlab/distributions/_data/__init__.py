"""Checked parameters, observations of every kind, and their likelihood."""
