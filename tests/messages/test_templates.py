"""What holds of every marked message in the source."""

import ast
from functools import cache
from string import Formatter

from tools.extract_messages import ROOT, source_files, template

# How many arguments of each marker are templates, after how many others.
MARKERS = {"msg": slice(0, 1), "tr": slice(0, 1), "plural": slice(0, 2), "msg_in": slice(1, 2)}


@cache
def calls():
    return [
        (f"{path.relative_to(ROOT)}:{node.lineno}", node)
        for path in source_files()
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name)
    ]


def marked():
    """All but the call by which `tr` hands its template on."""
    return [
        (place, call, call.args[MARKERS[call.func.id]])
        for place, call in calls()
        if call.func.id in MARKERS and ast.unparse(call) != "msg(template, **values)"
    ]


def placeholders(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name is not None}


def test_a_template_is_written_out_where_it_is_marked():
    assert not [
        place
        for place, _, texts in marked()
        if not all(isinstance(text, ast.Constant) for text in texts)
    ]


def test_placeholders_are_named_and_match_the_values_given():
    """A template with no values at all is filled in later, by `with_values`."""
    wrong = []
    for place, call, texts in marked():
        wanted = set().union(*(placeholders(text.value) for text in texts))
        given = {keyword.arg for keyword in call.keywords}
        wanted -= {"count"} if call.func.id == "plural" else set()
        if not all(map(str.isidentifier, wanted)) or (
            given and None not in given and wanted - given
        ):
            wrong.append(place)
    assert not wrong


def test_no_template_is_a_piece_to_be_joined_to_another():
    assert not [
        place
        for place, _, texts in marked()
        for text in texts
        if text.value != text.value.strip() or text.value.startswith((",", ".", ";", ")"))
    ]


def test_every_error_is_marked():
    assert not [
        place
        for place, call in calls()
        if call.func.id in ("InputError", "Unfinished")
        and isinstance(call.args[0], ast.Constant | ast.JoinedStr | ast.BinOp)
    ]


def test_gettext_finds_every_message():
    found = {text for each in template() for text in (each.id if each.pluralizable else [each.id])}
    assert {texts[0].value for _, _, texts in marked()} <= found
