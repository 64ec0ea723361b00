"""Watching and steering the crawl."""

from typing import Annotated

import typer

from hearch.cli.output import AsJson, counted, print_json, printable, say
from hearch.command import as_typed

commands = typer.Typer()


@commands.command()
def status(as_json: AsJson = False) -> None:
    """Show counts and crawl progress."""
    from hearch.library import Library
    from hearch.web.token import running_address

    library = Library()
    now = {**library.status(), "server": running_address(library.settings.home)}
    if as_json:
        print_json(now)
        return
    print(
        f"{counted(now['pages'], 'page')} from {counted(now['sites'], 'site')}; {now['pending']:,} to visit"
    )
    print(f"{counted(now['candidates'], 'site')} being assessed; {now['leads']:,} more to look at")
    depths = "Held whole: {full:,}; by their words and opening: {brief:,}; by title only: {listed:,}"
    week = "This week: {posts_this_week:,} new posts; {feeds_checked_this_week:,} of {feeds:,} feeds checked"
    print(depths.format_map(now["depths"]), week.format_map(now["freshness"]), sep="\n")
    print("Disk: {disk_mb:,.0f} of {disk_budget_mb:,} MB".format_map(now["budget"]))
    print(
        "Downloaded today: {downloaded_today_mb:,.0f} of {daily_download_mb:,} MB".format_map(now["budget"])
    )
    print(f"Running at {now['server']}" if now["server"] else as_typed("Not running; `hearch` starts it"))
    if now["crawl"]["message"]:
        print(as_typed(now["crawl"]["message"]))


@commands.command()
def pause() -> None:
    """Stop crawling, also across restarts. Search goes on."""
    _set_paused(True, "Crawling is paused.")


@commands.command()
def resume() -> None:
    """Go on crawling."""
    _set_paused(False, "Crawling goes on.")


@commands.command("forget-use")
def forget_use() -> None:
    """Clear the record of which pages were shown and opened."""
    from hearch.library import Library

    Library().use.clear()
    say("The record is cleared.")


@commands.command()
def subscriptions(as_json: AsJson = False) -> None:
    """List the public lists that the library follows."""
    from hearch.library import Library
    from hearch.sites.reports import describe_subscriptions

    described = describe_subscriptions(Library().db)
    if as_json:
        print_json(described)
        return
    for listed in described:
        print(printable("{kind:<8} {entries:>7,}  {url}  {problem}".format_map(listed)).rstrip())


@commands.command()
def subscribe(
    url: str,
    popular: Annotated[bool, typer.Option("--popular", help="It ranks the most visited sites.")] = False,
) -> None:
    """Follow a public list of sites or feeds."""
    from hearch.crawl.discovery import lists
    from hearch.library import Library
    from hearch.store.subscriptions import ListKind

    lists.subscribe(Library().db, url, ListKind.POPULAR if popular else ListKind.SITES)
    say("Subscribed. Hearch fetches the list while it runs, and again each week.")


@commands.command()
def unsubscribe(url: str) -> None:
    """Stop following a list. Sites already taken from it stay."""
    from hearch.crawl.discovery import lists
    from hearch.library import Library

    lists.unsubscribe(Library().db, url)
    say("Unsubscribed.")


def _set_paused(paused: bool, remark: str) -> None:
    from hearch.crawl.budget import set_paused
    from hearch.library import Library

    set_paused(Library().db, paused)
    say(remark)
