"""From records to what a logistic, log-binomial or Poisson model is fitted on."""

from dataclasses import dataclass, replace
from typing import Self
from zlib import crc32

import numpy as np
from scipy import special

from epicore.analyses.common.outcome import (
    code_events,
    code_exposure,
    count_events,
    measurements,
    read_outcome,
    require_answers,
)
from epicore.analyses.regression.design import Design, Product, resolve
from epicore.analyses.regression.estimation_sample import (
    LOG_BINOMIAL,
    Fingerprint,
    Form,
    Sample,
    can_pool,
)
from epicore.analyses.regression.model_options import cluster_name, is_robust
from epicore.analyses.regression.patterns import patterns
from epicore.analyses.regression.sampling import Sampling
from epicore.dataset.coding import EXPOSURE, code
from epicore.dataset.column import Column
from epicore.dataset.exclusions import EXCLUDED
from epicore.dataset.records import Records, check_subjects
from epicore.errors import InputError
from epicore.messages import msg, note, option, quoted, warning
from epicore.methods.regression.dispersion import RowCounts
from epicore.methods.regression.families import (
    Family,
    IdentityBinomial,
    LogBinomial,
    Logistic,
    Poisson,
)
from epicore.methods.regression.linear import Gaussian, Linear
from epicore.methods.regression.models import Generalized
from epicore.methods.regression.nesting import rows_to_sketch, sketch
from epicore.methods.regression.sandwich import Sandwich
from epicore.methods.tables import Floats
from epicore.presentation.group_names import Group, name_event
from epicore.syntax.declaration import Request
from epicore.syntax.terms import Part

# Past the first of these an offset is unlikely to be a logarithm, and past the second it is none.
_DOUBTFUL_OFFSET, _LARGEST_OFFSET = 23, 100


_BINOMIAL: dict[str, tuple[Form, Family]] = {
    "logit": (Form(msg("Logistic regression"), "odds"), Logistic()),
    "log": (Form(LOG_BINOMIAL, "risk"), LogBinomial()),
    "identity": (
        Form(msg("Binomial regression with an identity link"), "difference"),
        IdentityBinomial(),
    ),
}


@dataclass(frozen=True)
class Terms:
    products: list[Product]
    # Every column that a row must have for them, the exposure first.
    columns: list[Column]
    offset: Column | None
    cluster: Column | None
    sampling: Sampling | None = None

    @classmethod
    def of(cls, request: Request, records: Records, sampling: Sampling | None = None) -> Self:
        data = records.data
        products = resolve(request["terms"] or (), data)
        offset, cluster = (
            data.variable(name) if name else None
            for name in (request["offset"], cluster_name(request))
        )
        columns = [data.variables[part.name] for parts in products for part in parts]
        needed = dict.fromkeys([*columns, *filter(None, [offset, cluster])])
        return cls(
            products, list(needed), offset, cluster, sampling or Sampling.of(request, records)
        )

    def design(self, request: Request, records: Records) -> Design:
        """A bare name whose yes and no were settled is coded by them, as it is in a table."""
        parts = [part for parts in self.products for part in parts]
        codings = []
        if request["exposed"] or request["unexposed"]:
            if not parts:
                raise InputError(msg("The model has no terms, and so no exposure to code."))
            codings.append(code_exposure(request, records, self.columns[0]))
        for column in self.columns[len(codings) :]:
            said, own = column.meaning, [part for part in parts if part.name == column.name]
            has_base = said.reference is not None or any(p.rule or p.base is not None for p in own)
            if said.has_sides and Part(column.name) in own and not has_base:
                codings.append(code(records, column, EXPOSURE))
        return Design(self.products, records, codings)


def glm(request: Request, records: Records) -> Sample:
    family, trials = request["family"]
    if family == "poisson":
        if request["link"] not in (None, "log"):
            raise InputError(msg("family(poisson) takes only link(log)."))
        return poisson(request, records)
    if request["exposure"]:
        raise InputError(
            msg(
                "{exposure_option} is person-time, which needs family(poisson). For a group's "
                "number of subjects, use {binomial_option}.",
                exposure_option=option("exposure"),
                binomial_option=option("binomial"),
            )
        )
    if trials in ("", "1"):
        return binomial(request, records)
    if request["binomial"]:
        raise InputError(
            msg(
                "{family_option} and {binomial_option} both give the number of subjects. Keep one.",
                family_option=option("family"),
                binomial_option=option("binomial"),
            )
        )
    grouped = request.syntax.request({**request.given, "binomial": trials})
    return binomial(grouped, records, by_row=True)


def binomial(
    request: Request, records: Records, sampling: Sampling | None = None, *, by_row: bool = False
) -> Sample:
    """`by_row` makes each group one observation, as Stata's glm does, and not each subject."""
    terms = Terms.of(request, records, sampling)
    outcome = read_outcome(request, records, *terms.columns)
    design = terms.design(request, records)
    link = "identity" if request["rd"] else "log" if request["rr"] else request["link"]
    form, family = _BINOMIAL[link or "logit"]
    # Stata's binreg, which has these options, takes its variance from the expected information.
    model = Generalized(
        *outcome.amounts(records),
        family,
        _offset(records, terms.offset),
        "rd" in request.syntax.declared,
    )
    event = name_event(outcome.column, outcome.coding)
    sample = _sample(request, records, terms, design, event, form, model, by_row=by_row)
    if not by_row:
        return sample
    assert outcome.subjects is not None
    if sample.sandwich and not terms.cluster:
        records.note(
            note(
                "robust-unit",
                msg(
                    "The robust variance takes each row as one observation, as Stata's glm does. "
                    "To take each subject as one, give {name} in {binomial_option} instead.",
                    binomial_option=option("binomial"),
                    name=quoted(outcome.subjects.name),
                ),
            )
        )
    k, n = records.numbers(outcome.column), records.numbers(outcome.subjects)
    ways = -np.log1p(n) - special.betaln(k + 1, n - k + 1)
    return replace(sample, constant=records.weighted(ways).sum())


def linear(request: Request, records: Records, sampling: Sampling | None = None) -> Sample:
    terms, outcome = Terms.of(request, records, sampling), records.data.variable(request["outcome"])
    if outcome in terms.columns:
        raise InputError(
            msg("{name} is the outcome, so it cannot have another role.", name=quoted(outcome.name))
        )
    records.require(outcome, *terms.columns)
    require_answers(request, records, *terms.columns, outcome)
    design, values = terms.design(request, records), measurements(records, outcome)
    if not np.ptp(values):
        raise InputError(
            msg(
                "{name} is the same in every row, so there is nothing to model.",
                name=quoted(outcome.name),
            )
        )
    model = Linear(
        records.weighted(values), records.weighted(np.ones(len(values))), Gaussian(values.var())
    )
    return _sample(
        request,
        records,
        terms,
        design,
        name_event(outcome, None),
        Form(msg("Linear regression"), "mean"),
        model,
        by_row=True,
    )


def poisson(request: Request, records: Records, sampling: Sampling | None = None) -> Sample:
    terms = Terms.of(request, records, sampling)
    if not request["binomial"]:
        return _rates(request, records, terms)
    if terms.offset:
        raise InputError(
            msg(
                "A Poisson model takes {binomial_option} or {offset_option}, but not both.",
                binomial_option=option("binomial"),
                offset_option=option("offset"),
            )
        )
    outcome = read_outcome(request, records, *terms.columns)
    design = terms.design(request, records)
    event = name_event(outcome.column, outcome.coding)
    return _risks(request, records, terms, design, event, *outcome.amounts(records))


def _rates(request: Request, records: Records, terms: Terms) -> Sample:
    case = records.data.variable(request["case"])
    time = records.data.variable(request["exposure"]) if request["exposure"] else None
    if case in (*terms.columns, time):
        raise InputError(
            msg("{name} is the outcome, so it cannot have another role.", name=quoted(case.name))
        )
    records.require(case, *terms.columns, *filter(None, [time]))
    require_answers(request, records, *terms.columns)
    coding = code_events(request, records, case)
    if time is not None:
        timeless = records.amounts(time, msg("Person-time")) == 0
        if (impossible := timeless & (count_events(records, case, coding) > 0)).any():
            raise InputError(
                msg(
                    "A row has cases but no person-time. {cell}",
                    cell=records.cell(time, records.spread(impossible)),
                )
            )
        records.leave_out(
            records.spread(timeless), msg("Left out: {rows} with no person-time.", rows=EXCLUDED)
        )
    design, ones = terms.design(request, records), np.ones(len(records))
    cases, event = count_events(records, case, coding), name_event(case, coding)
    check_subjects(records.weighted(cases).sum())
    if time is None and terms.offset is None and cases.max() <= 1:
        return _risks(request, records, terms, design, event, *map(records.weighted, (cases, ones)))
    sizes = ones if time is None else records.numbers(time)
    if (offset := _offset(records, terms.offset)) is not None:
        sizes = sizes * np.exp(offset)
    elif time is None and (is_robust(request) or terms.sampling):
        records.note(
            warning(
                "counts-not-risks",
                msg(
                    "{name} holds counts above 1, so these are ratios of mean counts, not risk "
                    "ratios. For risk ratios, say which values mean a case, or give each row's "
                    "number of subjects.",
                    name=quoted(case.name),
                ),
            )
        )
    form = Form(msg("Poisson regression"), "count" if time is None else "rate")
    model = Generalized(records.weighted(cases), records.weighted(sizes), Poisson())
    constant = records.weighted(cases * np.log(sizes) - special.gammaln(cases + 1)).sum()
    sample = _sample(request, records, terms, design, event, form, model, by_row=True)
    return replace(sample, constant=constant)


def _risks(
    request: Request,
    records: Records,
    terms: Terms,
    design: Design,
    event: Group,
    cases: Floats,
    total: Floats,
) -> Sample:
    """With a yes/no outcome and a robust variance, Poisson's ratios are risk ratios."""
    is_survey = bool(terms.sampling and terms.sampling.design)
    if not (is_robust(request) or is_survey):
        records.note(
            note(
                "poisson-for-risks",
                msg(
                    "With a yes/no outcome and no person-time, the ratios are risk ratios, but "
                    "Poisson confidence intervals are too wide for them. A robust variance, "
                    "vce(robust), corrects that."
                ),
            )
        )
    form = Form(
        msg("Poisson regression"),
        "prevalence" if is_survey else "risk" if is_robust(request) else "count",
    )
    model = Generalized(cases, total, Poisson())
    return _sample(request, records, terms, design, event, form, model, by_row=False)


def _offset(records: Records, column: Column | None) -> Floats | None:
    if column is None:
        return None
    values, name = records.numbers(column), quoted(column.name)
    advice = msg(
        "An offset must be a logarithm already; person-time itself belongs in {exposure_option}.",
        exposure_option=option("exposure"),
    )
    if (farthest := abs(values).max()) > _LARGEST_OFFSET:
        raise InputError(
            msg(
                "{name} reaches {farthest:,.6g}, too far for an offset. {advice}",
                name=name,
                farthest=farthest,
                advice=advice,
            )
        )
    said = msg(
        "{name} enters as it is, with a coefficient of 1. {advice}", name=name, advice=advice
    )
    records.note((warning if farthest > _DOUBTFUL_OFFSET else note)("offset", said))
    return values


def _sample(
    request: Request,
    records: Records,
    terms: Terms,
    design: Design,
    event: Group,
    form: Form,
    model: Generalized,
    *,
    by_row: bool,
) -> Sample:
    """Unless `by_row`, the model's sizes are subjects, and each of them is an observation."""
    is_all = form.counts_people and (model.cases == model.sizes).all()
    if is_all or not model.cases.any():
        raise InputError(
            msg("All of the subjects in use are cases, so there is nothing to model.")
            if is_all
            else msg("None of the subjects in use are cases, so there is nothing to model.")
        )
    known = () if model.offset is None else (model.offset,)
    marks = fingerprint(records, design, model.cases, model.sizes, *known)
    copies = records.weighted(np.ones(len(records))) if by_row else None
    observations = (model.sizes if copies is None else copies).sum()
    if terms.sampling:
        return _weighted(
            records,
            terms,
            Sample(
                form._replace(details=(terms.sampling.method,)),
                event,
                model,
                *design.matrix(None, intercept=True),
                model.cases,
                model.sizes,
                observations,
                marks,
                cluster=terms.cluster,
                offset=terms.offset,
                is_sampled=True,
            ),
        )
    rows, sandwich = None, Sandwich(observations, copies=copies) if is_robust(request) else None
    counts = None
    if copies is not None and isinstance(model.family, Poisson) and not sandwich:
        counts = RowCounts(model.cases / copies, model.sizes / copies, copies)
    if terms.cluster:
        codes = records.codes(terms.cluster).astype(np.intp)
        rows = np.argsort(codes, kind="stable")
        sandwich = Sandwich(len(records.present(terms.cluster)), clusters=codes[rows])
        model = model.select(rows)
    elif can_pool(model, sandwich) and (
        found := patterns([each.values for each in design.predictors], len(records))
    ):
        rows, model = found[0], model.pooled(found[1])
        counts = counts and counts._replace(places=found[1])
    if sandwich and sandwich.units < 2:
        raise InputError(
            msg(
                "A robust variance needs two or more clusters of {name}, and there is only one.",
                name=quoted(terms.cluster.name),
            )
            if terms.cluster
            else msg("A robust variance needs two or more observations, and there is only one.")
        )
    return Sample(
        form,
        event,
        model,
        *design.matrix(rows, intercept=True),
        model.cases,
        model.sizes,
        observations,
        marks,
        sandwich=sandwich,
        cluster=terms.cluster,
        offset=terms.offset,
        counts=counts,
    )


def _weighted(records: Records, terms: Terms, sample: Sample) -> Sample:
    """Each row is one sampled unit, unless it has a cluster."""
    assert terms.sampling is not None and isinstance(sample.model, Generalized)  # noqa: PT018
    weights, model = records.take(terms.sampling.weights), sample.model
    # Their scale changes no estimate, and the fitter's tolerances suit weights near 1.
    weights = weights / weights.mean()
    model = replace(model, cases=model.cases * weights, sizes=model.sizes * weights)
    if (survey := terms.sampling.design) and terms.sampling.clusters is not None:
        return replace(
            sample,
            model=model,
            sandwich=Sandwich(survey.df + 1, records.take(terms.sampling.clusters), design=survey),
        )
    codes = (
        records.codes(terms.cluster).astype(np.intp) if terms.cluster else np.arange(len(records))
    )
    rows = np.argsort(codes, kind="stable")
    if (units := len(np.unique(codes))) < 2:
        raise InputError(
            msg("A robust variance needs two or more observations, and there is only one.")
        )
    sandwich = (
        Sandwich(units, codes[rows]) if terms.cluster else Sandwich(units, copies=np.ones(units))
    )
    return replace(
        sample,
        model=model.select(rows),
        x=sample.x.with_rows(rows),
        cases=sample.cases[rows],
        sizes=sample.sizes[rows],
        sandwich=sandwich,
    )


def fingerprint(records: Records, design: Design, *outcomes: Floats) -> Fingerprint:
    source = records.data.source_rows
    rows = (
        np.arange(source.start, source.stop, source.step) if isinstance(source, range) else source
    )
    digest = 0
    for each in outcomes:
        digest = crc32(each.astype(np.float32).tobytes(), digest)
    return Fingerprint(
        crc32(records.take(rows).astype(np.uint32).tobytes()),
        digest,
        sketch(design.matrix(rows_to_sketch(len(records)), intercept=True)[0]),
    )
