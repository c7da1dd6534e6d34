"""pyramid: people by age and sex."""

import numpy as np
from numpy.typing import NDArray

from epicore.analyses.command import Analysis
from epicore.analyses.describing.cross_tables import with_totals
from epicore.analyses.outbreak import outputs
from epicore.analyses.outbreak.case_rows import CASE_OPTIONS, only_cases
from epicore.dataset.coding import leave_out_unknown
from epicore.dataset.column import Column
from epicore.dataset.records import Records
from epicore.dataset.side_names import level_label
from epicore.dataset.strata import stratify
from epicore.errors import InputError
from epicore.messages import Text, case_count, footnote, msg, person_count, quoted
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.paper import Line, PaperTable
from epicore.presentation.plots import Bars
from epicore.presentation.tables import table
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import VARIABLE, Number

_MOST_BANDS = 40


def _bands(request: Request, records: Records, age: Column) -> tuple[NDArray[np.intp], list[str]]:
    """Each row's band, and their names. A column that is in bands already keeps them."""
    if not len(age.strays) and (
        age.value_labels or (age.is_text and np.isnan(age.categories.numbers).any())
    ):
        if request["width"]:
            raise InputError(
                msg("{name} is in bands already, so it takes no width.", name=quoted(age.name))
            )
        strata = stratify(records, [age])
        return strata.codes.astype(np.intp), strata.labels
    years = records.amounts(age, msg("An age"))
    width = int(request["width"] or (5 if np.ptp(years) <= 50 else 10))
    places = np.minimum(years // width, 10**6).astype(np.intp)
    starts = width * np.arange(places.min(), min(places.max(), places.min() + _MOST_BANDS) + 1)
    return places - places.min(), [
        f"{start}–{start + width - 1}" if width > 1 else str(start) for start in starts
    ]


def analyse(request: Request, everyone: Records) -> Findings:
    records = only_cases(request, everyone)
    age, sex, before = (
        records.data.variable(request["age"]),
        records.data.variable(request["by"]),
        records.people(),
    )
    records.require(age, sex)
    leave_out_unknown(records, sex)
    sides, (bands, labels) = stratify(records, [sex]), _bands(request, records, age)
    if sides.count > 2:
        raise InputError(
            msg(
                "A pyramid has two sides, but {name} holds {values}. Merge some, or leave them "
                "out.",
                name=quoted(sex.name),
                values=sex.categories.listing(records.present(sex)),
            )
        )
    if len(labels) > _MOST_BANDS:
        raise InputError(
            msg(
                "There would be more than {most} bands. Choose wider ones, or check the ages.",
                most=_MOST_BANDS,
            )
        )
    counts = sides.split_sum(bands, len(labels), records.weighted(np.ones(len(records))))
    everyone.note(*records.notes)
    if lost := before - counts.sum():
        everyone.note(
            footnote(
                "not-shown",
                msg(
                    "Not shown: {people} whose age or sex is not known.", people=person_count(lost)
                ),
            )
        )
    whole, names, total = with_totals(counts), _side_names(sex, sides.labels), counts.sum()
    who = msg("Cases") if request["case"] else msg("People")
    title = msg("{who} by age and sex", who=who)
    rows: list[Text] = [*labels, msg("Total")]
    keys, top = (
        [*(f"group{at + 1}" for at in range(sides.count)), "total"],
        int(np.argmax(whole[:-1, -1])),
    )
    return Findings(
        msg("Age–sex pyramid"),
        {"N": total},
        (
            table(
                "counts",
                title,
                {"term": rows, **dict(zip(keys, whole.T, strict=True))},
                kind=Kind.COUNT,
                headings={"term": age.title, **dict(zip(keys, names, strict=False))},
                summary_rows=1,
            ),
        ),
        (),
        Headline(who, total, kind=Kind.COUNT),
        (
            msg(
                "The largest age group was {band}, with {share} of {total}.",
                band=quoted(labels[top]),
                share=Quantity(whole[top, -1] / total, Kind.PERCENT),
                total=case_count(total) if request["case"] else person_count(total),
            ),
        ),
        (
            Bars(
                title,
                who,
                age.title,
                labels,
                list(zip(names, counts.T, strict=True)),
                mirrored=True,
            ),
        ),
        paper=PaperTable(
            title,
            [age.title, *names, msg("Total")],
            [
                Line(
                    label,
                    [Quantity(n, Kind.COUNT) for n in row],
                    "plain" if at < len(labels) else "summary",
                )
                for at, (label, row) in enumerate(zip(rows, whole, strict=True))
            ],
        ),
    )


def _side_names(column: Column, labels: list[str]) -> list[Text]:
    """A bare code says nothing until its column is named with it."""
    return [level_label(column.title, label) if label.isdecimal() else label for label in labels]


PYRAMID = Analysis(
    "pyramid",
    (argument("age", VARIABLE, msg("Age"), msg("In years, or in bands.")),),
    (
        *QUALIFIERS,
        Option(
            "by",
            VARIABLE,
            msg("Sex"),
            msg("The column whose two groups are the sides."),
            required=True,
        ),
        Option(
            "width",
            Number(1, 50, whole=True),
            msg("Years in each band"),
            msg("Otherwise 5 or 10, to suit the ages."),
        ),
        *CASE_OPTIONS,
    ),
    analyse,
    doc="""Count people by age and sex, and draw the pyramid.

    >>> epicore.pyramid(epicore.sample("oswego"), "age", by="sex").r["N"]
    75.0
    """,
    example="sysuse oswego\npyramid age, by(sex) case(ill)",
    rows_are_people=True,
    outputs=outputs.PYRAMID,
)
