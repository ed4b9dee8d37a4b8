"""Formulas and integrals that several laws share. They know no law."""
