"""The questions on a survey's design, whose answers become svyset."""

from dataclasses import replace

import streamlit as st

from dashboard.server.visits import workspace
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.data_form import DataForm
from dashboard.widgets.forms.source import Source, with_steps
from dashboard.widgets.text import Unfinished, small, tr
from epicore.messages import msg, quoted
from epicore.project.model import OWN
from epicore.project.session import split_command
from epicore.steps.svyset import SVYSET

_WEIGHT = replace(
    column_roles.NUMBER,
    telling=(r"(sampl\w* |survey |p ?)?(weight|wt|wgt)|v005|peso|poids|ponderation",),
)
_CLUSTER = replace(
    column_roles.ANY,
    telling=("(cluster|psu|grappe|conglomerado|v021)( (id|no|number))?", "village"),
)
_STRATA = replace(column_roles.ANY, telling=("strat(a|um|e)|estrato|v022",))
_SINGLE = {
    "missing": msg("Tell me, and give no intervals"),
    "certainty": msg("Take it as chosen with certainty"),
    "scaled": msg("Give it the other strata's average variance"),
    "centered": msg("Centre it on the overall mean"),
}


def with_design(source: Source) -> Source:
    """A file's design is put among its steps, so that every other page knows of it."""
    space, design = workspace(), source.data.survey
    steps = space.source(space.cache.locate(space.project, source.data.steps, "").source or OWN)
    if design is not None:
        weight, cluster, strata = (
            quoted(name) if name else msg("none")
            for name in (design.weight, design.cluster, design.strata)
        )
        small(
            msg(
                "Weight: {weight}. Cluster: {cluster}. Strata: {strata}.",
                weight=weight,
                cluster=cluster,
                strata=strata,
            )
        )
        if st.button(tr("Change the design"), type="tertiary"):
            kept = tuple(
                step for step in steps.preparation.steps if split_command(step)[0] != SVYSET.name
            )
            steps.change(replace(steps.preparation, steps=kept))
            st.rerun()
        return source
    form = DataForm(SVYSET, source.fields.within("design"), data=source.data)
    with form.side_by_side():
        form.column("pweight", _WEIGHT, unless=msg("None"))
        form.column("cluster", _CLUSTER, unless=msg("None"))
        form.column("strata", _STRATA, unless=msg("None"))
    with form.folded(msg("Small populations and strata")) as more:
        more.column("fpc", column_roles.NUMBER, unless=msg("None"))
        single = more.fields.pick(
            "singleunit", msg("A stratum with one cluster"), _SINGLE, "missing"
        )
        form.give("singleunit", single * (single != "missing"))
    if not form.given:
        raise Unfinished(msg("Choose the weight, the cluster or the strata."))
    if source.example:
        return replace(source, data=with_steps(source.data, form.request().text))
    if st.button(tr("Use this design"), type="primary"):
        steps.add(form.request().text)
        st.rerun()
    raise Unfinished(
        msg("Check the weight, the cluster and the strata, and press “Use this design”.")
    )
