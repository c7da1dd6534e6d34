"""The one exception that bad input raises."""

from epicore.messages import Text, english


class InputError(ValueError):
    """The input cannot be used. The message names the cause and what to do."""

    def __init__(self, message: Text = "", *more: object) -> None:
        super().__init__(english(message), *more)
        # Not public: for showing in the user's language.
        self.message = message
