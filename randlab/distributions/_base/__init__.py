"""What every law object shares, and the laws that are made from another."""
