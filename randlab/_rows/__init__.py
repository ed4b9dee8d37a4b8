"""Samplers whose results have a row for each trial or id, with uniforms of its own."""
