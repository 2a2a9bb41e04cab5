"""The command `prosody-tree serve`, which runs the explorer on this computer."""

import click

from prosody_tree.base.errors import ProsodyError

_HOST = "127.0.0.1"


@click.command("serve")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    metavar="N",
    help="The port to listen on. 0 picks a free port.  [default: 8000]",
)
@click.option("--open", "open_page", is_flag=True, help="Open the page in your browser.")
def command(port: int, open_page: bool) -> None:
    """Explore phrasings, rules and constraints in your browser.

    This starts a server that only this computer can reach. Ctrl-C stops it.
    """
    import logging
    import socket

    from werkzeug.serving import make_server

    from prosody_tree.web.app import create_app

    try:
        listener = socket.create_server((_HOST, port))
    except OSError as error:
        cause = f"cannot listen on port {port}: {error.strerror}; try --port 0"
        raise ProsodyError(cause) from None
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    with listener:
        server = make_server(_HOST, port, create_app(), threaded=True, fd=listener.fileno())
        address = f"http://{_HOST}:{listener.getsockname()[1]}/"
        click.echo(f"The explorer is at {address} (Ctrl-C stops it)")
        if open_page:
            click.launch(address)
        server.serve_forever()
