"""Every change to, and reliance on, a private part of Streamlit or Starlette.

They keep promises that have no setting. A new release could move a target and leave its patch
doing nothing, so EpiTables starts only if every target is there and in use.
"""

import secrets
import time
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from epicore import InputError
from epicore.dataset.limits import FILE_BYTES
from epicore.messages import msg

_STORAGE = "streamlit.runtime.memory_media_file_storage"
_PARSER = "starlette.formparsers:MultiPartParser"
_STATE = "streamlit.runtime.state.safe_session_state:SafeSessionState"
_RUNTIME = "streamlit.runtime"
_MEDIA = f"{_RUNTIME}.media_file_manager:MediaFileManager"
_CONTEXT = f"{_RUNTIME}.scriptrunner:get_script_run_ctx"
_RELEASING = (
    _CONTEXT,
    *(f"{_RUNTIME}:{name}" for name in ("exists", "get_instance", "Runtime.is_active_session")),
    *(f"{_RUNTIME}:Runtime.{name}_file_mgr" for name in ("uploaded", "media")),
    f"{_RUNTIME}.memory_uploaded_file_manager:MemoryUploadedFileManager.remove_file",
    f"{_RUNTIME}.memory_uploaded_file_manager:MemoryUploadedFileManager.remove_session_files",
    f"{_MEDIA}.clear_session_refs",
    f"{_MEDIA}.remove_orphaned_files",
)
# What components/waiting.js looks for on the page.
_PAGE_MARKS = {
    "index": ("data-test-script-state", "data-test-connection-state", "notRunning"),
    "Button": ("stButton",),
    "DownloadButton": ("stDownloadButton",),
}
_SECONDS_TO_FETCH = 15
# Of the newest downloads, by address.
_made_at: dict[str, float] = {}


def apply_patches() -> None:
    for purpose, patch in _PATCHES.items():
        try:
            patch()
        except (ImportError, AttributeError, LookupError) as error:
            raise InputError(
                msg(
                    "With Streamlit {streamlit} and Starlette {starlette}, EpiTables cannot "
                    "{purpose}, so it will not start ({error}). Install a newer EpiTables, or "
                    "earlier releases of those two.",
                    streamlit=version("streamlit"),
                    starlette=version("starlette"),
                    purpose=purpose,
                    error=str(error),
                )
            ) from None


def _randomise_addresses() -> None:
    """Streamlit names a large file by a sample of it, and serves the first of that name to all."""
    _require_use("streamlit.web.server.server:Server.__init__", "MemoryMediaFileStorage")
    _require_use(f"{_STORAGE}:MemoryMediaFileStorage.load_and_get_id", "_calculate_file_id")

    def new_address(*_: Any, **__: Any) -> str:
        _made_at[address := secrets.token_hex(28)] = time.monotonic()
        return address

    _replace(_STORAGE, "_calculate_file_id", new_address)


def _let_downloads_be_fetched() -> None:
    """Any two runs, even another visitor's, would delete a file that is ready and not yet sent."""
    _require_use(f"{_MEDIA}.remove_orphaned_files", "_get_inactive_file_ids")
    find_unused = resolve_name(f"{_MEDIA}._get_inactive_file_ids")

    def unused_for_long(manager: Any) -> set[str]:
        for address, made_at in _made_at.copy().items():
            if time.monotonic() - made_at > _SECONDS_TO_FETCH:
                _made_at.pop(address, None)
        return set(find_unused(manager)).difference(_made_at.copy())

    _replace(_MEDIA, "_get_inactive_file_ids", unused_for_long)


def _keep_uploads_in_memory() -> None:
    """Those of more than 1 MB would wait in a temporary file."""
    _require_use("starlette.requests:Request._get_form", "MultiPartParser")
    _require_use(f"{_PARSER}.on_headers_finished", "spool_max_size")
    _replace(_PARSER, "spool_max_size", 2 * FILE_BYTES)


def _stop_address_lookups() -> None:
    """A connection from an unknown origin would set off a lookup of this computer's addresses."""
    for lookup in ("get_external_ip", "get_internal_ip"):
        user = "streamlit.web.server.server_util:is_url_from_allowed_origins"
        _require_use(user, "net_util", lookup)
        _replace("streamlit.net_util", lookup, lambda: None)


def _let_callbacks_finish() -> None:
    """A click just after an edit would break off the callback that stores the edit, for good."""
    _require_use(f"{_STATE}.__getitem__", "_yield_callback")
    _require_use(f"{_STATE}.on_script_will_rerun", "_yield_callback")
    run_callbacks = resolve_name(f"{_STATE}.on_script_will_rerun")

    def unbroken(state: Any, *arguments: Any, **options: Any) -> None:
        give_way = state._yield_callback
        object.__setattr__(state, "_yield_callback", lambda: None)
        try:
            run_callbacks(state, *arguments, **options)
        finally:
            object.__setattr__(state, "_yield_callback", give_way)

    _replace(_STATE, "on_script_will_rerun", unbroken)


def session_id() -> str:
    return str(resolve_name(_CONTEXT)().session_id)


def is_connected(session: str) -> bool:
    return bool(resolve_name(f"{_RUNTIME}:exists")() and _runtime().is_active_session(session))


def release_upload(file_id: str) -> None:
    """Streamlit would keep every upload until its session ends."""
    resolve_name(_CONTEXT)().uploaded_file_mgr.remove_file(session_id(), file_id)


def release_files(session: str) -> None:
    """Its uploads and downloads. Streamlit never lets go of those of a session that times out."""
    if resolve_name(f"{_RUNTIME}:exists")():
        _runtime().uploaded_file_mgr.remove_session_files(session)
        _runtime().media_file_mgr.clear_session_refs(session)


def release_downloads(*, even_new: bool = False) -> None:
    if even_new:
        _made_at.clear()
    if resolve_name(f"{_RUNTIME}:exists")():
        # A download is marked in one pass, and deleted in the next.
        for _ in range(2):
            _runtime().media_file_mgr.remove_orphaned_files()


def _runtime() -> Any:
    return resolve_name(f"{_RUNTIME}:get_instance")()


def _check_releasing() -> None:
    for target in _RELEASING:
        resolve_name(target)


def _check_page_marks() -> None:
    folder = Path(resolve_name("streamlit.file_util:get_static_dir")())
    for stem, marks in _PAGE_MARKS.items():
        scripts = b"".join(path.read_bytes() for path in folder.rglob(f"{stem}.*.js"))
        if lacking := [mark for mark in marks if mark.encode() not in scripts]:
            raise LookupError(f"the page no longer has {lacking[0]}")


def _require_use(function: str, *names: str) -> None:
    used = resolve_name(function).__code__.co_names
    if unused := [name for name in names if name not in used]:
        raise LookupError(f"{function} no longer uses {unused[0]}")


def _replace(owner: str, name: str, replacement: object) -> None:
    if not hasattr(resolve_name(owner), name):
        raise LookupError(f"{owner} no longer has {name}")
    setattr(resolve_name(owner), name, replacement)


_PATCHES: dict[str, Callable[[], None]] = {
    "keep one visitor's downloads from another": _randomise_addresses,
    "keep a download until it is fetched": _let_downloads_be_fetched,
    "keep uploads off the disk": _keep_uploads_in_memory,
    "forget a file that is replaced or closed": _check_releasing,
    "keep from making outside requests": _stop_address_lookups,
    "keep an edit that is made just before a click": _let_callbacks_finish,
    "make buttons wait for the latest result": _check_page_marks,
}
