class Unusable(Exception):
    """A provider or the command cannot be used. The message names the cause, and any remedy."""


class Refusal(Exception):
    """What the command asked for cannot be done. It words the error round this cause."""
