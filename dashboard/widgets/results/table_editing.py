"""The user's own title and labels for a paper table."""

from dataclasses import replace

from dashboard.widgets.fields import Fields
from dashboard.widgets.results.downloads import style_fields
from dashboard.widgets.text import literal
from epicore.export import Item
from epicore.export.paper import editable_labels

_MOST_LABELS = 60


def edited_item(fields: Fields, item: Item) -> Item:
    """What was typed belongs to one table, and must not stay over that of other columns."""
    paper, usual = item.findings.paper, item.table_title
    fields = fields.within(f"table/{usual}")
    title = fields.text("title", "Title of the table", usual)
    if fields.drawn:
        style_fields(fields.scope)
    ours = editable_labels(paper)[:_MOST_LABELS] if paper else []
    labels = {text: fields.text(f"label {text}", literal(f"For “{text}”"), text) for text in ours}
    labels = {
        text: own for text, own in labels.items() if own != " ".join(text.split()) and own != text
    }
    return replace(item, title=item.title if title == usual else title, labels=labels)
