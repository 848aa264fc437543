"""*Asymptotic Laws for Content Replication and Delivery*: its claims in order, and derivations."""

from . import borders, curves, few_singles, many_singles, optimum, problems, sums, table
from .symbols import GLOSSARY as GLOSSARY

SECTIONS = (problems, optimum, sums, borders, few_singles, many_singles, table)
DERIVATIONS = {
    "two-thirds": (optimum.two_thirds, curves.two_thirds),
    "diamond": (problems.diamond, curves.diamond),
    "harmonic-bounds": (sums.harmonic_bounds, curves.harmonic_bounds),
    "theorem-8": (few_singles.theorem_8, curves.theorem_8),
}
