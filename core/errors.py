"""The one error users are meant to see."""


class InputError(ValueError):
    """Bad input. The message names the cause and the cure, in words fit for the user."""
