"""Serving the treebank's page."""

from functools import partial
from pathlib import Path

from costbuilder.treebank.store.bank import open_for_reading
from costbuilder.treebank.web.routes import ROUTES, Site
from costbuilder.web.server import Server


def server_for(site: Site, port: int) -> Server:
    """A server for the site's bank, which is checked first."""
    with open_for_reading(site.bank):
        routes = {path: partial(route, site) for path, route in ROUTES.items()}
    return Server(Path(__file__).with_name("static"), routes, port)
