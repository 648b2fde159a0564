"""What can be wrong with an import. Each message names the cause."""


class RegisterError(ValueError):
    """The import was refused, and the register is as it was."""


class BadValueError(ValueError):
    """One cell or row is unusable."""
