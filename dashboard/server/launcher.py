"""Starts the server, with the theme and the privacy settings, from any folder."""

import errno
import ipaddress
import socket
import threading
import time
import webbrowser
from contextlib import suppress
from pathlib import Path

from streamlit.web import bootstrap

from dashboard.server.patches import apply_patches
from dashboard.server.visits import VISITS
from epicore import InputError
from epicore.dataset.limits import FILE_BYTES
from epicore.messages import msg
from epicore.project.model import Project

# Windows reserves ports for its virtual machines, in runs of several hundred.
_PORTS = range(8501, 10_501)
_WINDOWS_EACCES = 10013
_TAKEN = {
    errno.EADDRINUSE: msg("in use"),
    errno.EACCES: msg("reserved"),
    _WINDOWS_EACCES: msg("reserved"),
}
_PRIVACY = {
    "browser.gatherUsageStats": False,
    "client.allowedOrigins": [],
    "client.showErrorDetails": "none",
    "client.showErrorLinks": False,
    "client.toolbarMode": "viewer",
    "logger.hideWelcomeMessage": True,
    "server.enableCORS": True,
    "server.enableStaticServing": False,
    "server.enableXsrfProtection": True,
    # Otherwise Streamlit asks for an e-mail address and writes files of its own.
    "server.headless": True,
}
_RUNNING = {
    # The preview's own download button would give its first rows as if they were the data.
    "client.disableDataExport": True,
    "global.developmentMode": False,
    "global.disableWidgetStateDuplicationWarning": True,
    "logger.level": "warning",
    # One run at a time for each visitor: two at once can lose an edit or a click between them.
    "runner.fastReruns": False,
    "runner.magicEnabled": False,
    "runner.postScriptGC": False,
    # The work is in the visit, which outlasts Streamlit's session.
    "server.disconnectedSessionTTL": 30,
    "server.fileWatcherType": "none",
    "server.maxUploadSize": FILE_BYTES // 1024**2,
}
_THEME = {
    "theme.baseFontSize": 15,
    "theme.baseRadius": "0.35rem",
    "theme.headingFontSizes": ["1.6rem", "1.25rem", "1.05rem"],
    "theme.showWidgetBorder": True,
    "theme.light.primaryColor": "#0b63a5",
    "theme.light.secondaryBackgroundColor": "#f5f7fa",
    "theme.dark.primaryColor": "#3d8fd1",
}


def launch(
    host: str, port: int | None, *, open_browser: bool, project: Project | None = None
) -> None:
    apply_patches()
    port = _free_port(host, port)
    is_local = _is_loopback(host)
    if project is not None:
        if not is_local:
            raise InputError(msg("Whoever came first would get the project. Leave out --host."))
        VISITS.start_on(project)
    reachable = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    address = f"http://{f'[{reachable}]' if ':' in reachable else reachable}:{port}"
    settings = {**_PRIVACY, **_RUNNING, **_THEME, "server.address": host, "server.port": port}
    if is_local:
        # Keeps out a web page that has its own name resolve to this computer.
        settings["server.allowedHosts"] = ["localhost", "127.0.0.1", "::1", host]
    else:
        print(msg("Anyone who can reach this address can use EpiTables: it has no sign-in."))
    flags = {name.replace(".", "_"): value for name, value in settings.items()}
    bootstrap.load_config_options(flags)
    address += "/report" * bool(project)
    announcement = ((reachable, port), address, open_browser)
    threading.Thread(target=_announce, args=announcement, daemon=True).start()
    threading.Thread(target=VISITS.keep_sweeping, daemon=True).start()
    bootstrap.run(str(Path(__file__).parents[1] / "app.py"), False, [], flags)


def _is_loopback(host: str) -> bool:
    with suppress(ValueError):
        return ipaddress.ip_address(host).is_loopback
    return host == "localhost"


def _free_port(host: str, wanted: int | None) -> int:
    if wanted is not None and not 0 < wanted < 65536:
        raise InputError(msg("The port must be from 1 to 65535, not {wanted:d}.", wanted=wanted))
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for port in [wanted] if wanted else _PORTS:
        try:
            socket.create_server((host, port), family=family).close()
        except OSError as error:
            if error.errno not in _TAKEN:
                raise InputError(
                    msg("Cannot listen on {host}: {reason}.", host=host, reason=error.strerror)
                ) from None
            state = _TAKEN[error.errno]
        else:
            return port
    raise InputError(
        msg("Port {port:d} is {state}. Choose another with --port.", port=port, state=state)
    )


def _announce(place: tuple[str, int], address: str, open_browser: bool) -> None:
    while True:
        try:
            socket.create_connection(place, timeout=1).close()
            break
        except OSError:
            time.sleep(0.02)
    print(
        msg("EpiTables is running at {address}\nPress Ctrl+C to stop it.", address=address),
        flush=True,
    )
    if open_browser:
        webbrowser.open(address)
