"""estimates store, lrtest, and the commands that follow a model."""

from dataclasses import dataclass, field, replace

from epicore.analyses.registry import AFTER_MODEL
from epicore.analyses.regression.lrtest import ModelFindings, likelihood_ratio_test
from epicore.errors import InputError
from epicore.export import Item
from epicore.messages import msg, quoted
from epicore.project.dofile import Entry
from epicore.syntax.declaration import Request

_LAST = "."


@dataclass
class StoredModels:
    _models: dict[str, Entry] = field(default_factory=dict)

    def take(self, entry: Entry) -> None:
        if isinstance(entry.item.findings, ModelFindings):
            self._models[_LAST] = entry

    def store(self, name: str) -> None:
        if not name.isidentifier():
            raise InputError(
                msg("{name} cannot name a model. Use one word, such as full.", name=quoted(name))
            )
        self._models[name] = self._model(_LAST)

    def follow(self, request: Request) -> Entry:
        """The result of a command on the last model."""
        model = self._model(_LAST)
        return Entry(
            Item(AFTER_MODEL[request.syntax.name].run(request, model.item.findings)), model.steps
        )

    def test(self, text: str) -> Entry:
        """Its command fits both models again, so that it stands alone in a report."""
        names = text.split()
        if len(names) not in (1, 2) or "," in text:
            raise InputError(msg("The form is: lrtest full smaller, with no options."))
        first, second = (*names, _LAST)[:2]
        one, other = self._model(first), self._model(second)
        found = likelihood_ratio_test(one.item.findings, other.item.findings, (first, second))
        # The model that was fitted on the earlier data comes first.
        pairs = sorted([(one, first), (other, second)], key=lambda pair: len(pair[0].steps or ()))
        done, lines = pairs[0][0].steps or (), []
        start = done
        for entry, name in pairs:
            steps = entry.steps or ()
            if steps[: len(done)] != done:
                raise InputError(
                    msg("The two models were fitted on data prepared in different ways.")
                )
            lines += [*steps[len(done) :], f"quietly {entry.item.findings.command}"]
            lines.append(f"estimates store {name.replace(_LAST, 'last')}")
            done = steps
        lines.append(f"lrtest {first} {second}".replace(_LAST, "last"))
        lines = ["preserve", *lines, "restore"] if done != start else lines
        return Entry(Item(replace(found, command="\n".join(lines))), start)

    def _model(self, name: str) -> Entry:
        if name in self._models:
            return self._models[name]
        if name == _LAST:
            raise InputError(msg("No model has been fitted yet."))
        raise InputError(
            msg(
                "No model is stored as {name}. After one, write: estimates store.",
                name=quoted(name),
            )
        )
