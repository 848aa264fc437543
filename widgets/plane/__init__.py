"""Explorers for lessons 1 to 4: Altman et al., "Coding for Caches in the Plane"."""
