"""What the three papers share: notation, derivations, methods of proof and of search, claims."""
