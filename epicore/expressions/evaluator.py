"""Conditions and formulas over the columns of a data set, and their evaluation."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any

import numpy as np

from epicore.dataset.answer_words import as_yes_no
from epicore.dataset.categories import Value, folded, plain
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.ordering import as_number
from epicore.dataset.row_groups import positions
from epicore.dates import parsing
from epicore.errors import InputError
from epicore.expressions import missing_logic
from epicore.expressions.date_terms import READERS, DateTerms
from epicore.expressions.derived_columns import TEXT_FUNCTIONS, DerivedText, of_text, subscripted
from epicore.expressions.functions import NUMERIC, OF_A_DATE
from epicore.expressions.missing_logic import COMPARISONS, Worked, certain
from epicore.expressions.nodes import Call, Chain, Numeral
from epicore.expressions.nodes import Name as Name
from epicore.expressions.nodes import Node as Node
from epicore.messages import Note, Text, msg, note, quoted, row_count, sentences, warning
from epicore.methods.tables import Floats, Mask, floats, quietly

_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_OPERATORS: dict[str, Callable[[Floats, Floats], Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": lambda base, power: np.where(np.isnan(base + power), np.nan, base**power),
}


@dataclass
class Evaluator:
    """Works out expressions on one data set, and gathers what the user should know of them."""

    data: Dataset
    columns: dict[str, Column] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    # The columns whose values were used, and not only whether they are missing, as they were used.
    _valued: dict[str, Column] = field(default_factory=dict)
    # Within any(), all() and atleast(), a column on its own stands for its yes.
    _is_three_valued: bool = False
    # While a column is being replaced, its new values so far.
    replaced: Column | None = None
    # Whether the formula looked at other rows of that column.
    has_subscript: bool = False

    @property
    def dates(self) -> DateTerms:
        return DateTerms(self)

    def truth(self, node: Node) -> Worked:
        """1 in each row that meets a condition, and 0 in the others."""
        return self._for_each_row(self._truth(self.resolved(node)))

    def worked(self, node: Node) -> Worked:
        return self._for_each_row(self.work(self.resolved(node)))

    def resolved(self, node: Node) -> Node:
        """With each text function and subscript worked out, as a column for this formula alone."""
        if isinstance(node, Chain):
            return Chain(
                self.resolved(node.first),
                tuple((sign, self.resolved(each)) for sign, each in node.rest),
            )
        if not isinstance(node, Call):
            return node
        node = Call(node.function, tuple(map(self.resolved, node.arguments)))
        if node.function != "[]" and node.function not in TEXT_FUNCTIONS:
            return node
        if not isinstance(source := node.arguments[0], str | Name):
            raise InputError(msg("{function}() takes a column first.", function=node.function))
        column = self.column(source, valued=False)
        if node.function == "[]":
            made = subscripted(self.data, column, self.numbers(node.arguments[1]), self.replaced)
            made = replace(made, name=f"{column.name}[{len(self.data.variables)}]")
            self.has_subscript |= self.replaced is not None and column.name == self.replaced.name
        else:
            made = of_text(node.function, column, node.arguments[1:])
        self.data = self.data.with_variable(made)
        return Name(made.name)

    def numbers(self, node: Node) -> Floats:
        return self.worked(node).values.copy()

    def lacking(self, rows: Mask) -> list[str]:
        """The names of the columns worked with that are missing in some of these rows."""
        return [name for name, column in self._valued.items() if column.missing[rows].any()]

    def _for_each_row(self, worked: Worked) -> Worked:
        return Worked._make(np.broadcast_to(part, len(self.data)) for part in worked)

    @quietly
    def work(self, node: Node) -> Worked:
        """In one number, where it is the same for every row."""
        if isinstance(node, float):
            return certain(node)
        if isinstance(node, str) and not self.data.has(node) and self.dates.is_date(node):
            return certain(parsing.literal_date(node))
        if isinstance(node, str | Name):
            column = self.column(node)
            if isinstance(node, str) and node.isidentifier() and node not in ("if", "in"):
                self._doubt_word(node, column)
            # A code such as 9 = Unknown stays a number, so that x > 1 can find it.
            column = self._answered(column) if column.is_text and not column.is_date else column
            return certain(self.dates.days(column) if column.is_date else self.data.numbers(column))
        return missing_logic.widened(
            self._call(node) if isinstance(node, Call) else self._chain(node)
        )

    def _doubt_word(self, word: str, column: Column) -> None:
        """A plain name needs no quotes, so this one may be meant as text, as it is in Stata."""
        remedy = msg('For words, begin with generate str, as in: generate str group = "young" if …')
        if len(word) < len(column.name) and not self.data.has(word):
            raise InputError(
                msg(
                    "{word} is text, and a number is needed here. {remedy}",
                    word=quoted(word),
                    remedy=remedy,
                )
            )
        self.notes.append(
            warning(
                "text-as-column",
                msg(
                    "{word} was taken as the column {name}. {remedy}",
                    word=quoted(word),
                    name=quoted(column.name),
                    remedy=remedy,
                ),
            )
        )

    @quietly
    def _truth(self, node: Node) -> Worked:
        if isinstance(node, Chain) and node.rest[0][0] not in _OPERATORS:
            return self._chain(node)
        if isinstance(node, str | Name) and self._stands_for_yes(node):
            return missing_logic.as_truth(self._answer(node))
        if isinstance(node, float) and node not in (0, 1) and not _is_blank(node):
            self.notes.append(
                note(
                    "always-true",
                    msg(
                        "In a condition, {node} on its own is true of every row. To allow several "
                        "values, write as in inlist(site, 1, 2).",
                        node=plain(node),
                    ),
                )
            )
        return missing_logic.as_truth(self.work(node))

    def _chain(self, node: Chain) -> Worked:
        sign, second = node.rest[0]
        if sign in COMPARISONS:
            return self._compare(node.first, sign, second)
        if sign in ("&", "|"):
            result = self._truth(node.first)
            for _, operand in node.rest:
                result = missing_logic.joined(result, sign, self._truth(operand))
            return result
        result = self.work(node.first)
        for sign, operand in node.rest:
            result = missing_logic.calculated(_OPERATORS[sign], result, self.work(operand))
        if self.dates.is_date(node.first) and not self.dates.is_date(node):
            if self.dates.dates_in(node) > 1:
                raise InputError(
                    msg("Two dates cannot be added. For a time of day, use datetime().")
                )
            if sign == "-" and (result.values % 1 > 0).any():
                self.notes.append(
                    note(
                        "days-between",
                        msg("The time between two dates is in days, with hours as fractions."),
                    )
                )
        return result

    def _call(self, node: Call) -> Worked:
        if node.function in ("_n", "_N"):
            return certain(positions(self.data)[node.function == "_N"])
        first, *others = node.arguments
        if node.function in ("mi", "missing"):
            return reduce(_either, map(self._missing, node.arguments))
        if node.function == "inlist":
            return reduce(_either, (self._compare(first, "==", other) for other in others))
        if node.function == "inrange":
            return self._in_range(first, *others)
        if node.function in ("any", "all", "atleast"):
            return self._enough(node)
        if node.function in READERS:
            return self.dates.read(node)
        for argument in node.arguments if node.function in OF_A_DATE else ():
            self.dates.expect(node.function, argument)
        if node.function in ("!", "cond"):
            decide = missing_logic.negated if node.function == "!" else missing_logic.chosen
            return decide(self.as_answer(first), *map(self.work, others))
        given = list(map(self.work, node.arguments))
        result = missing_logic.calculated(NUMERIC[node.function], *given)
        self._note_gaps(node.function, given, result)
        return result

    def _note_gaps(self, function: str, given: list[Worked], result: Worked) -> None:
        if function not in ("min", "max", "mdy", "age"):
            return
        lacking = reduce(np.logical_or, (np.isnan(each.values) for each in given))
        odd = np.broadcast_to(lacking != np.isnan(result.values), len(self.data))
        if count := np.count_nonzero(odd):
            said = {"function": function, "rows": row_count(count)}
            wording = {
                "mdy": msg("mdy() is missing in {rows} where there is no such date.", **said),
                "age": msg(
                    "age() is missing in {rows} where the date comes before the birth.", **said
                ),
            }.get(
                function,
                msg("As in Stata, {function}() passed over missing values in {rows}.", **said),
            )
            self.notes.append(note("function-gaps", wording))

    def _enough(self, node: Call) -> Worked:
        conditions = list(node.arguments)
        count = floats(1 if node.function == "any" else len(conditions))
        if node.function == "atleast":
            count = self.work(conditions.pop(0)).values
            if count.size > 1 or not 1 <= count.item() <= len(conditions):
                raise InputError(
                    msg("atleast() takes how many must hold, and then the conditions.")
                )
        within = replace(self, _is_three_valued=True)
        return missing_logic.at_least(count, [within._truth(condition) for condition in conditions])

    def as_answer(self, node: Node) -> Worked:
        """As `work`, but a yes/no column gives 1 for yes, 0 for no and missing for unsure."""
        if isinstance(node, str | Name) and self._stands_for_yes(node):
            return self._answer(node)
        return self.work(node)

    def _stands_for_yes(self, node: str | Name) -> bool:
        if self._is_three_valued or not self._is_column(node):
            return self._is_three_valued
        column = self.column(node)
        return column.meaning.has_sides or (len(column.unsure) > 0 and column.answers is not None)

    def _answer(self, node: str | Name) -> Worked:
        column = self._answered(self.column(node))
        if column.answers is None:
            raise InputError(
                msg(
                    "{name} holds {listing}, and it is not known which means yes. Compare it with "
                    "==, or say which with meaning, yes().",
                    name=quoted(column.name),
                    listing=column.categories.listing(),
                )
            )
        return certain(np.append(column.answers, np.nan)[column.categories.codes])

    def _in_range(self, value: Node, low: Node, high: Node) -> Worked:
        lacking = self._missing(value)
        known = floats(lacking.values == 0)
        # As in Stata, a missing value is in no range, and a missing bound is no bound.
        result = Worked(known, floats(lacking.in_stata == 0), lacking.doubtful | (known == 0))
        for sign, end in ((">=", low), ("<=", high)):
            if not _is_blank(end):
                within = self._compare(value, sign, end)
                if not self._is_value(end):
                    within = _either(within, self._missing(end))
                result = missing_logic.joined(result, "&", within)
        return result

    def column(self, node: str | Name, *, valued: bool = True) -> Column:
        column = self.data.variable(node if isinstance(node, str) else node.text)
        self.columns[column.name] = column
        if valued:
            self._valued.setdefault(column.name, column)
            self._note(column.spelling_notes)
        return column.without_unsure() if self._is_three_valued and valued else column

    def _answered(self, column: Column) -> Column:
        """With its unsure answers missing, which a note counts."""
        self._note(column.unsure_notes)
        self._valued[column.name] = column.without_unsure()
        return self._valued[column.name]

    def _note(self, notes: list[Note]) -> None:
        self.notes.extend(each for each in notes if each not in self.notes)

    def _missing(self, node: Node) -> Worked:
        if isinstance(node, str | Name):
            return certain(self.column(node, valued=False).missing)
        values, in_stata, doubtful = self.work(node)
        lacking, in_stata_lacking = np.isnan(values), np.isnan(in_stata)
        doubtful = doubtful & (lacking | in_stata_lacking)
        return Worked(floats(lacking), floats(in_stata_lacking), doubtful)

    def _compare(self, left: Node, sign: str, right: Node) -> Worked:
        if _is_blank(right):
            # Stata's ways to ask after missing values: x == ., x != ., x < . and x >= .
            missing = self._missing(left)
            if sign in (">", "<="):
                return certain(sign == "<=")
            return missing if sign in ("==", ">=") else missing_logic.negated(missing)
        if _is_blank(left) or (self._is_value(left) and self._is_column(right)):
            return self._compare(right, missing_logic.mirrored(sign), left)
        if (as_dates := self.dates.compare(left, sign, right)) is not None:
            return as_dates
        if isinstance(left, str | Name):
            column = self.column(left)
            if isinstance(right, Name) and column.is_text and sign in ("==", "!="):
                return self._same_text(column, sign, self.column(right))
            if isinstance(right, str) and not self._names_column(right, column):
                return self._compare_with_value(column, sign, right)
            if isinstance(right, float) and sign in ("==", "!="):
                if column.is_text:
                    return self._compare_with_value(column, sign, right)
                if not (floats(column.cells) == right).any():
                    self.notes.append(never_holds(column, quoted(plain(right))))
        return missing_logic.compared(self.work(left), sign, self.work(right))

    def _is_column(self, node: Node) -> bool:
        return isinstance(node, Name) or (isinstance(node, str) and self.data.has(node))

    def _is_value(self, node: Node) -> bool:
        return isinstance(node, float | str) and not self._is_column(node)

    def _names_column(self, text: str, beside: Column) -> bool:
        return not beside.is_text and self.data.has(text) and not beside.categories.find(text)

    def _same_text(self, first: Column, sign: str, second: Column) -> Worked:
        first, second = self._answered(first), self._answered(second)
        labels = [column.categories.labels() for column in (first, second)]
        if all(c.categories.holds_answers and not c.keeps_spellings for c in (first, second)):
            # One column may say Y where the other says Yes.
            words = {True: "Yes", False: "No", None: ""}
            labels = [[words[as_yes_no(text)] or text for text in own] for own in labels]
        # Letter case counts where it tells a column's own categories apart, as in AA and Aa.
        if all(len(set(map(folded, own))) == len(set(own)) for own in labels):
            labels = [list(map(folded, own)) for own in labels]
        texts = (
            np.array([*own, ""], dtype=object)[column.categories.codes]
            for own, column in zip(labels, (first, second), strict=True)
        )
        holds, lacking = COMPARISONS[sign](*texts), first.missing | second.missing
        return Worked(floats(holds & ~lacking), floats(holds), lacking)

    def _compare_with_value(self, column: Column, sign: str, value: Value) -> Worked:
        found = column.categories
        if isinstance(value, str):
            matches = found.find(value)
        else:
            matches = np.flatnonzero(found.numbers_or_answers == value).tolist()
        spelling = value.spelling if isinstance(value, Numeral) else plain(value)
        matches = as_spelt(column, matches, spelling)
        if sign in ("==", "!="):
            holds = np.isin(np.arange(len(found)), matches) == (sign == "==")
            if not matches:
                self.notes.append(never_holds(column, quoted(spelling)))
        elif isinstance(column, DerivedText) and isinstance(value, str):
            holds = COMPARISONS[sign](found.values, value)
        elif matches and found.ordered:
            holds = COMPARISONS[sign](np.arange(len(found)), matches[0])
        elif column.is_text and _ISO_DATE.match(str(value)):
            if not all(_ISO_DATE.match(text) for text in found.values):
                raise InputError(
                    msg("Not every date in {name} is year-month-day.", name=quoted(column.name))
                )
            holds = COMPARISONS[sign](found.values, value)
        else:
            said = {"name": quoted(column.name), "sign": sign, "value": quoted(spelling)}
            cause = (
                msg(
                    "The values of {name} are in no known order, so {sign} cannot be used with it.",
                    **said,
                )
                if matches
                else msg("{name} never holds {value}, so {sign} cannot be used with it.", **said)
            )
            raise InputError(
                sentences(cause, msg("Use == or inlist(), or a number without quotes."))
            )
        # In Stata, empty text comes before all other text, and a missing number after all numbers.
        in_stata = COMPARISONS[sign](-1 if column.is_text else 1, 0)
        if sign in ("==", "!=") and matches and set(matches).isdisjoint(column.unsure):
            # Don't know is neither Yes nor other than Yes.
            holds[column.unsure] = False
            column = self._answered(column)
        return missing_logic.by_category(holds, found.codes, column.missing, in_stata)


def as_spelt(column: Column, matches: list[int], spelling: str) -> list[int]:
    """Of text codes that are the same number, as 1.1 and 1.10 are, the one that was typed."""
    found, number = column.categories, as_number(spelling)
    alike = [at for at in matches if found.numbers[at] == number]
    if len(alike) < 2:
        return matches
    # Where none is spelt so, looking the number up asks which is meant.
    exact = found.find(spelling) or found.find(number)
    return [at for at in matches if at in exact or at not in alike]


def never_holds(column: Column, what: Text) -> Note:
    said = {"name": quoted(column.name), "what": what, "values": column.categories.listing()}
    if not said["values"]:
        return note("never-holds", msg("{name} never holds {what}; it is empty.", **said))
    return note("never-holds", msg("{name} never holds {what}; its values are {values}.", **said))


def _either(left: Worked, right: Worked) -> Worked:
    return missing_logic.joined(left, "|", right)


def _is_blank(node: Node) -> bool:
    return node == "" or (isinstance(node, float) and bool(np.isnan(node)))
