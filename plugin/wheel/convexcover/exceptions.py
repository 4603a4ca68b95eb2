class Error(Exception):
    """A run failed. The message names the cause and the remedy."""
