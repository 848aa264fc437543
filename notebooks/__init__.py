"""The lessons. This file makes the folder installable, so that the server can find it."""
