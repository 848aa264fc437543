"""Explorers for lesson 12: the three models on the reader's own files."""
