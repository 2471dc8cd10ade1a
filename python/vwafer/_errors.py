"""The exception that the extension module raises."""


class Error(Exception):
    """Raised for bad input, and for a file that cannot be read or written.

    The text of the error gives the place and the cause, and `message` has the cause alone. `field` is the
    path of the experiment's field, and `file`, `line` and `column` give the place in a file. Each of these
    four is None where it does not apply.
    """

    __module__ = "vwafer"

    def __init__(
        self,
        text: str,
        message: str | None = None,
        field: str | None = None,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
    ) -> None:
        super().__init__(text)
        self.message = text if message is None else message
        self.field, self.file, self.line, self.column = field, file, line, column
