import gc
import weakref

import pytest
from support import DATA

from dashboard.server import patches
from dashboard.server.visits import Visits
from dashboard.server.workspace import Workspace
from epicore import InputError
from epicore.project.data_file import File
from epicore.project.model import OWN

OSWEGO = (DATA / "oswego.csv").read_bytes()


def with_report(space):
    space.take(File("oswego.csv", OSWEGO))
    space.source(OWN).add("keep if age > 9")
    space.collect(space.cache.entry("cs ill milk", space.source(OWN).data))
    return weakref.ref(space.source(OWN).data), weakref.ref(space.source(OWN).original)


def are_freed(references):
    gc.collect()
    return not any(reference() for reference in references)


def test_a_replaced_file_is_let_go_at_once():
    space = Workspace()
    old = with_report(space)
    space.take(File("newer.csv", OSWEGO))
    assert are_freed(old)
    assert space.outcomes()[0].entry


def test_the_work_on_an_unrelated_file_can_be_brought_back():
    space = Workspace()
    with_report(space)
    space.take(File("other.csv", b"x,y\n1,0\n0,1\n"))
    assert (space.project.items, space.source(OWN).misfit) == ((), "")
    space.take(File("oswego.csv", OSWEGO))
    space.bring_back(0)
    assert space.outcomes()[0].entry.steps == ("keep if age > 9",)


def test_an_idle_visit_is_dropped_and_an_open_one_stays(monkeypatch):
    monkeypatch.setattr(patches, "is_connected", lambda session: session == "open")
    visits = Visits()
    keys = {tab: visits.begin(may_take_waiting=False) for tab in ("open", "closed")}
    held = {tab: with_report(visits.get(key).space) for tab, key in keys.items()}
    for tab, key in keys.items():
        visit = visits.get(key)
        visit.sessions.add(tab)
        visit.last_used = visit.last_open = visit.last_used - 2 * visits.idle_seconds
    visits.sweep()
    assert [are_freed(held[tab]) for tab in keys] == [False, True]


def test_past_the_cap_a_closed_tab_gives_way_and_an_open_one_does_not(monkeypatch):
    monkeypatch.setattr(patches, "is_connected", lambda session: session == "open")
    visits = Visits()
    visits.most_bytes = 2.5 * len(OSWEGO)
    keys = {tab: visits.begin(may_take_waiting=False) for tab in ("open", "closed")}
    for tab, key in keys.items():
        visits.get(key).sessions.add(tab)
        with_report(visits.get(key).space)
    with pytest.raises(InputError, match="past the limit"):
        visits.make_room(Workspace(), 2 * len(OSWEGO))
    assert all(map(visits.get, keys.values()))
    visits.make_room(Workspace(), len(OSWEGO))
    assert [bool(visits.get(key)) for key in keys.values()] == [True, False]


def test_work_on_each_earlier_file_can_be_brought_back():
    space = Workspace()
    for name in "abc":
        space.take(File(f"{name}.csv", f"{name}1,{name}2\n1,2\n3,4\n".encode()))
        space.source(OWN).add(f"keep if {name}1 > 1")
    assert [name for name, _ in space.set_aside] == ["a.csv", "b.csv"]
    space.bring_back(0)
    assert space.project.preparation(OWN).commands == ("keep if a1 > 1",)
    assert [name for name, _ in space.set_aside] == ["b.csv", "c.csv"]
