"""*Coding for Caches in the Plane*: its claims in the paper's order, and its derivations."""

from . import appendix, comparison, contacts, costs, curves, evaluation, gain, lemmas, misses
from .symbols import GLOSSARY as GLOSSARY

SECTIONS = (comparison, costs, gain, misses, evaluation, contacts, lemmas, appendix)
DERIVATIONS = {
    "lemma-2": (lemmas.lemma_2, curves.lemma_2),
    "lemma-3-complete": (lemmas.lemma_3_complete, curves.lemma_3_complete),
    "lemma-3-upper": (lemmas.lemma_3_upper, curves.lemma_3_upper),
    "lemma-3-lower": (lemmas.lemma_3_lower, curves.lemma_3_lower),
    "lemma-4": (lemmas.lemma_4, curves.lemma_4),
    "theorem-3-uncoded": (costs.theorem_3_uncoded, curves.theorem_3_uncoded),
    "theorem-3-coded": (costs.theorem_3_coded, curves.theorem_3_coded),
    "corollary-1": (costs.corollary_1, curves.corollary_1),
    "beta-form": (gain.beta_form, curves.beta_form),
    "gain-limit": (gain.gain_limit, curves.gain_limit),
    "theorem-1": (comparison.theorem_1, curves.theorem_1),
}
