"""Explorers for lessons 9 to 11: Gitzenis et al., "Asymptotic Laws for Content Replication"."""
