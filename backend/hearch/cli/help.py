"""The list of commands in `hearch --help`: by task, the everyday ones first."""

from typing import Any

from typer.core import TyperGroup

# Each summary fits one line of an 80-column terminal. A command's own --help says more.
_SECTIONS = {
    "Every day": {
        "serve": "Start Hearch; `hearch` alone does the same.",
        "stop": "Stop the running Hearch.",
        "status": "Show counts and crawl progress.",
        "search": "Search the library.",
        "add": "Add sites.",
        "surprise": "Show a good post that you have not seen.",
    },
    "Setting up": {
        "extension": "Print the folder of the browser extension.",
        "link": "Print the sign-in link.",
        "service": "Start Hearch at login.",
        "doctor": "Find what is wrong, and say what to do.",
        "token": "Print the API token.",
        "tokens": "Issue and revoke tokens for a shared server.",
    },
    "Your sites": {
        "sites": "List the sites and their states.",
        "boost": "Rank sites higher.",
        "demote": "Rank sites lower.",
        "block": "Never show or crawl sites.",
        "unmark": "Undo boost, demote or block.",
        "remove": "Delete sites and their pages.",
        "import": "Take in sites or pages from files.",
        "export": "Write the sites as OPML, or the pages as a WARC.",
    },
    "Crawling": {
        "pause": "Stop crawling; search goes on.",
        "resume": "Go on crawling.",
        "subscriptions": "List the public lists that are followed.",
        "subscribe": "Follow a public list of sites or feeds.",
        "unsubscribe": "Stop following a list.",
    },
    "Upkeep": {
        "backup": "Save the library and its settings in one file.",
        "restore": "Replace the library with a backup.",
        "reindex": "Build the index again.",
        "reread": "Read and score the stored pages again.",
        "forget-use": "Clear the record of pages shown and opened.",
    },
    "Research": {
        "inspect": "Show how Hearch reads and scores a page.",
        "batch": "Rank many queries, and print a TREC run.",
        "lattice": "Show the terms that lead from one search to another.",
        "salient": "List the weightiest terms in a query's results.",
        "distance": "Measure how far apart two queries' results are.",
        "install-tagger": "Download a model that finds terms better.",
    },
}
_SUMMARIES = {name: summary for section in _SECTIONS.values() for name, summary in section.items()}


class CommandsByTask(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        others = {
            name: command.get_short_help_str(limit=200)
            for name, command in self.commands.items()
            if name not in _SUMMARIES and not command.hidden
        }
        width = max(map(len, self.commands))
        for title, summaries in {**_SECTIONS, "More": others}.items():
            if summaries:
                with formatter.section(title):
                    formatter.write_dl([(name.ljust(width), line) for name, line in summaries.items()])
