"""In and out: lists of sites, and archives of pages."""

from hearch.formats.entries import SiteEntry
from hearch.formats.site_lists import SiteList, read_ranked_hosts, read_site_list
from hearch.transfer.importer import ImportReport, import_file

__all__ = ["ImportReport", "SiteEntry", "SiteList", "import_file", "read_ranked_hosts", "read_site_list"]
