import errno
import io
import socket

import pytest

from dashboard.cli import main
from dashboard.server.launcher import _free_port


@pytest.fixture(params=[errno.EACCES, 10013])
def reserved(request, monkeypatch):
    """As Hyper-V reserves them, in runs of hundreds."""

    def create_server(address, **_):
        if address[1] < 8900:
            raise OSError(request.param, "Forbidden by its access permissions")
        return io.BytesIO()

    monkeypatch.setattr(socket, "create_server", create_server)


def test_reserved_ports_are_passed_over(reserved):
    assert _free_port("127.0.0.1", None) == 8900


def test_a_reserved_port_that_was_asked_for_is_named(reserved, monkeypatch, capsys):
    monkeypatch.setattr("dashboard.server.launcher.apply_patches", lambda: None)
    assert main(["--port", "8600"]) == 2
    assert "Port 8600 is reserved" in capsys.readouterr().err
