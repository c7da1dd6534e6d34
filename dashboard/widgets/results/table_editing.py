"""The user's own title and labels for a paper table."""

from dataclasses import replace

from dashboard.server.visits import workspace
from dashboard.widgets.fields import Fields
from dashboard.widgets.results.downloads import style_fields
from dashboard.widgets.text import shown
from epicore.export import Item
from epicore.export.earlier_labels import relabelled
from epicore.export.paper import editable_labels
from epicore.messages import Text, english, msg
from epicore.project.archive import EARLIER

_MOST_LABELS = 60


def edited_item(fields: Fields, item: Item) -> Item:
    """What was typed belongs to one table, and must not stay over that of other columns."""
    paper, usual = item.findings.paper, item.table_title
    fields = fields.within(f"table/{english(usual)}")
    title = _own_text(fields, "title", msg("Title of the table"), usual)
    if fields.drawn:
        style_fields(fields.scope)
    ours = editable_labels(paper)[:_MOST_LABELS] if paper else []
    typed = {
        english(text): _own_text(
            fields, f"label {english(text)}", msg("For “{text}”", text=text), text
        )
        for text in ours
    }
    labels = {text: own for text, own in typed.items() if own is not None}
    return replace(item, title=item.title if title is None else title, labels=labels)


def _own_text(fields: Fields, name: str, label: Text, usual: Text) -> str | None:
    """None while the field holds our words."""
    typed = fields.text(name, label, shown(usual))
    return None if typed.split() == shown(usual).split() else typed


def adopt_earlier_edits(fields: Fields, item: Item) -> None:
    """A project of format 1 has a page's edits under the titles and labels of that release."""
    values, start = workspace().values, fields.key(f"{EARLIER}/")
    earlier = {
        key.removeprefix(start): values.pop(key) for key in list(values) if key.startswith(start)
    }
    paper, plots = item.findings.paper, item.findings.plots
    own, labels = fields.within(f"table/{english(item.table_title)}"), dict[str, str]()
    graphs = list(
        dict.fromkeys(key.rpartition("/style/")[0] for key in earlier if "/style/" in key)
    )
    for key, value in earlier.items():
        title, _, name = key.rpartition("/style/")
        if title and plots:
            alike = [plot for plot in plots if english(plot.title).casefold() == title.casefold()]
            plot = alike[0] if alike else plots[min(graphs.index(title), len(plots) - 1)]
            fields.within(f"{english(plot.title)}/style").put(name, value)
        elif "/label " in key:
            # A field that still held our words was never edited.
            labels |= {ours: value} if (ours := key.partition("/label ")[2]) != value else {}
        elif key.endswith("/title") and key != f"table/{value}/title":
            own.put("title", value)
    for text, label in relabelled(
        labels, list(map(english, editable_labels(paper))) if paper and labels else []
    ).items():
        own.put(f"label {text}", label)
