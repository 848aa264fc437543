"""*Edge Caching*: its claims in the paper's order, and its derivations.

The paper uses the equation numbers (4), (5) and (11) twice.
"""

from . import chain, counts, curves, ecc, figures, mds, normal, occupancy, outage, schemes
from .symbols import GLOSSARY as GLOSSARY

SECTIONS = (schemes, occupancy, normal, counts, mds, ecc, outage, chain, figures)
DERIVATIONS = {
    "occupancy-mean": (normal.occupancy_mean, curves.occupancy_mean),
    "occupancy-limit": (normal.occupancy_limit, curves.occupancy_limit),
    "two-colour": (occupancy.two_colour, curves.two_colour),
}
