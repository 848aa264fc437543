"""Models of caching in wireless networks: one package for each paper of the course."""
