"""The patches keep their promises, and refuse a Streamlit or Starlette in which they could not."""

import ast
from pkgutil import resolve_name

import pytest
from streamlit.runtime.media_file_storage import MediaFileKind, MediaFileStorageError
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage
from streamlit.runtime.state import SafeSessionState
from support import ROOT

from dashboard.cli import main
from dashboard.server import launcher, patches
from dashboard.server.patches import apply_patches

STORAGE = "streamlit.runtime.memory_media_file_storage"
STATE = "streamlit.runtime.state:SafeSessionState"
MEDIA = "streamlit.runtime.media_file_manager:MediaFileManager"
TARGETS = [
    (STORAGE, "_calculate_file_id", "downloads from another"),
    ("starlette.formparsers:MultiPartParser", "spool_max_size", "off the disk"),
    ("streamlit.net_util", "get_external_ip", "outside requests"),
    ("streamlit.net_util", "get_internal_ip", "outside requests"),
    (STATE, "on_script_will_rerun", "just before a click"),
    (MEDIA, "_get_inactive_file_ids", "until it is fetched"),
]
USERS = [
    (f"{STORAGE}:MemoryMediaFileStorage", "load_and_get_id", "downloads from another"),
    ("streamlit.web.server.server:Server", "__init__", "downloads from another"),
    ("starlette.formparsers:MultiPartParser", "on_headers_finished", "off the disk"),
    ("starlette.requests:Request", "_get_form", "off the disk"),
    ("streamlit.web.server.server_util", "is_url_from_allowed_origins", "outside requests"),
    (STATE, "__getitem__", "just before a click"),
    ("streamlit.file_util", "get_static_dir", "buttons wait"),
]


@pytest.fixture(autouse=True)
def undone_afterwards(monkeypatch):
    for owner, name, *_ in TARGETS:
        monkeypatch.setattr(resolve_name(owner), name, getattr(resolve_name(owner), name))
    monkeypatch.setattr(launcher, "_free_port", lambda *_: pytest.fail("The server would start."))


@pytest.mark.parametrize(("owner", "name", "promise"), TARGETS)
def test_the_server_does_not_start_if_a_target_is_gone(monkeypatch, capsys, owner, name, promise):
    monkeypatch.delattr(resolve_name(owner), name)
    assert main(["--no-browser"]) == 2
    message = capsys.readouterr().err
    assert promise in message
    assert name in message


@pytest.mark.parametrize(("owner", "name", "promise"), USERS)
def test_nor_if_a_target_is_no_longer_used(monkeypatch, capsys, tmp_path, owner, name, promise):
    monkeypatch.setattr(resolve_name(owner), name, lambda *_: tmp_path)
    assert main(["--no-browser"]) == 2
    assert promise in capsys.readouterr().err


def test_even_the_same_bytes_get_an_address_of_their_own():
    apply_patches()
    storage, file = MemoryMediaFileStorage("/media"), (b"a", "text/csv", MediaFileKind.DOWNLOADABLE)
    assert len({storage.load_and_get_id(*file, "a.csv") for _ in range(20)}) == 20


def test_a_download_outlasts_quick_runs_but_not_its_time(monkeypatch):
    apply_patches()
    storage = MemoryMediaFileStorage("/media")
    manager = resolve_name(MEDIA)(storage)
    address = manager.execute_deferred(manager.add_deferred(lambda: b"a", "text/csv", "1"))
    name = address.rpartition("/")[2]
    for _ in range(5):
        manager.remove_orphaned_files()
    assert storage.get_file(name).content == b"a"
    monkeypatch.setattr(patches, "_SECONDS_TO_FETCH", -1)
    for _ in range(2):
        manager.remove_orphaned_files()
    with pytest.raises(MediaFileStorageError):
        storage.get_file(name)


def test_a_run_gives_way_only_after_its_callbacks():
    stored = []

    class Edited(dict):
        def on_script_will_rerun(self, *_, **__):
            stored.append(state["level"])

    def give_way():
        raise InterruptedError

    apply_patches()
    state = SafeSessionState(Edited(level="90"), give_way)
    state.on_script_will_rerun(None)
    assert stored == ["90"]
    with pytest.raises(InterruptedError):
        state["level"]


def test_no_other_module_reaches_into_streamlit_or_starlette():
    public = {"streamlit", "streamlit.web.bootstrap", "streamlit.navigation.page.StreamlitPage"}
    used = {
        f"{node.module}.{alias.name}" if isinstance(node, ast.ImportFrom) else alias.name
        for path in (ROOT / "dashboard").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Import | ast.ImportFrom)
        for alias in node.names
    }
    assert {name for name in used if name.startswith(("streamlit", "starlette"))} <= public
