"""The user's own title and labels for a paper table."""

from dataclasses import replace

from dashboard.widgets.fields import Fields
from dashboard.widgets.results.downloads import style_fields
from dashboard.widgets.text import shown
from epicore.export import Item
from epicore.export.paper import editable_labels
from epicore.messages import Text, english, msg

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
