"""Nagle's algorithm is turned off on the server's own port, and nowhere else."""

import socket

from pages.kit import internals


def sends_at_once(each):
    return bool(each.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY))


def test_only_sockets_on_the_servers_port_are_changed(monkeypatch):
    with (
        socket.create_server(("127.0.0.1", 0)) as server,
        socket.create_server(("127.0.0.1", 0)) as other_server,
        socket.create_connection(server.getsockname()) as client,
        server.accept()[0] as first_visitor,
        socket.socket() as unbound,
    ):
        options = {"server.port": server.getsockname()[1]}
        monkeypatch.setattr(internals.st, "get_option", options.__getitem__)
        internals.send_without_delay()
        assert sends_at_once(server)
        assert sends_at_once(first_visitor)
        assert not any(map(sends_at_once, (other_server, client, unbound)))
