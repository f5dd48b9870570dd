"""What Cutforce raises, with the texts that the command prints."""


class Error(Exception):
    """A simulation, fit or plan has failed."""


class InputError(Error, ValueError):
    """The input cannot be used."""


class ResultWarning(UserWarning):
    """A reason to doubt a result."""
