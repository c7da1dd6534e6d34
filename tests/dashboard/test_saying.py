"""What is said of a column reaches every step that uses its present values."""

import pytest

from dashboard.server.workspace import Workspace
from dashboard.widgets.forms.variable_settings import say
from epicore.project.data_file import File
from epicore.project.model import OWN


@pytest.fixture
def source():
    space = Workspace()
    space.take(File("a.csv", b"age,sex,d\n30,M,1\n50,Male,2\n999,F,3\n"))
    return space.source(OWN)


def test_a_step_on_another_column_does_not_hold_a_setting_back(source):
    source.add('recode sex ("M" = "Male")', "generate decades = age / 10")
    say(source, ["mvdecode age, mv(999)"])
    assert source.data.to_frame().decades.isna().tolist() == [False, False, True]


def test_what_is_said_of_new_values_comes_before_the_steps_that_use_them(source):
    source.add("recode d (1 = 5) (2 3 = 6)")
    say(source, ["meaning d, yes(5) no(6)"])
    source.add("generate sick = any(d)")
    say(source, ["meaning d, yes(6) no(5)"])
    assert source.data.to_frame().sick.tolist() == [0, 1, 1]
