"""The exception for bad input."""


class InputError(ValueError):
    """The data or an option cannot be used. The message says why, and what would work.

    Attributes
    ----------
    row, column, unit : int or None
        Where the fault lies in the input as it was passed, counted from 0.
    """

    def __init__(
        self,
        message: str,
        *,
        row: int | None = None,
        column: int | None = None,
        unit: int | None = None,
    ) -> None:
        super().__init__(message)
        self.row = row
        self.column = column
        self.unit = unit
