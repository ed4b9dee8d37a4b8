"""The algebra behind jumps and periods."""
