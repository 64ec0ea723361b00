"""Listing the library's sites, and saying what one thinks of them."""

from typing import Annotated

import typer

from hearch.cli.output import AsJson, print_json, printable, say

commands = typer.Typer()

Addresses = Annotated[
    list[str], typer.Argument(metavar="SITE...", help="A site's name, or an address on it.")
]


@commands.command()
def sites(as_json: AsJson = False) -> None:
    """List the sites, each with its state and the reason for it."""
    from hearch.library import Library
    from hearch.sites.reports import describe_site
    from hearch.store.overview import matching_sites

    db = Library().db
    described = [describe_site(db, site) for site in matching_sites(db)[0]]
    if as_json:
        print_json(described)
        return
    for site in described:
        print(printable("{site:<36} {state:<9} {pages:>6}  {reason} {warning}".format_map(site)).rstrip())
    if not described:
        say("The library is empty. Try `hearch add URL`, or start `hearch` to fill it.")


@commands.command()
def boost(addresses: Addresses) -> None:
    """Rank these sites higher."""
    _prefer(addresses, "boost", "boosted")


@commands.command()
def demote(addresses: Addresses) -> None:
    """Rank these sites lower."""
    _prefer(addresses, "demote", "demoted")


@commands.command()
def block(addresses: Addresses) -> None:
    """Never show or crawl these sites."""
    _prefer(addresses, "block", "blocked")


@commands.command()
def unmark(addresses: Addresses) -> None:
    """Undo boost, demote or block."""
    _prefer(addresses, "normal", "back to normal")


@commands.command()
def remove(addresses: Addresses) -> None:
    """Delete these sites and their pages. Only adding them again brings them back."""
    from hearch.library import Library
    from hearch.sites.curation import remove_site

    db = Library().db
    with db.transaction():
        removed = [remove_site(db, address) for address in addresses]
    for site in removed:
        print(f"{printable(site.name)}: removed")


def _prefer(addresses: list[str], preference: str, done: str) -> None:
    from hearch.library import Library
    from hearch.sites.curation import set_preference
    from hearch.store.sites import Preference

    db = Library().db
    with db.transaction():
        changed = [set_preference(db, address, Preference(preference)) for address in addresses]
    for site in changed:
        print(f"{printable(site.name)}: {done}")
