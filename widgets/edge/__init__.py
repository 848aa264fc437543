"""Explorers for lessons 5 to 8: Recayte, "Edge Caching"."""
