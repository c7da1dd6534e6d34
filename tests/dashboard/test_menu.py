from collections import Counter

import pytest

from dashboard.menu import PLACES, search


def test_no_menu_has_more_than_eight_entries():
    assert max(Counter(place.section for place in PLACES.values()).values()) <= 8


@pytest.mark.parametrize(
    ("words", "page"),
    [
        ("SMR", "smr"),
        ("attack rates", "outbreak"),
        ("mcnemar", "mcc"),
        ("sensitivity", "diagnostic"),
        ("Sample size", "plan"),
    ],
)
def test_the_search_knows_the_usual_words(words, page):
    assert page in search(words)[:2]
