"""A form that stored a spelling of yes or no opens on the level that it names."""

from streamlit.testing.v1 import AppTest
from support import ROOT

from dashboard.menu import script
from dashboard.widgets.fields import Fields

# 3 of the 4 who ate were ill, and 1 of the 4 who did not.
FILE = b"ill,exposed\n1,YES\n1,Y\n1,Y\n0,YES\n1,N\n0,No\n0,N\n0,No\n"


def test_stored_spellings_choose_their_level(monkeypatch):
    stored = Fields.get

    def as_saved(self, name, default):
        is_saved = self.key(name).endswith("/exposed/exposed")
        return stored(self, name, ["N"] if is_saved else default)

    monkeypatch.setattr(Fields, "get", as_saved)
    app = AppTest.from_file(str(ROOT / "dashboard" / "app.py"), default_timeout=60).run()
    app.switch_page(str(script("data"))).run()
    app.file_uploader[0].upload("meal.csv", FILE).run()
    app.switch_page(str(script("cs"))).run()
    assert ["No"] in [field.value for field in app.multiselect]
    assert "0.33" in " ".join(element.proto.body for element in app.get("html"))
