"""In and out: lists of sites, and archives of pages."""

from hearch.crawl.transfer.entries import SiteEntry
from hearch.crawl.transfer.importer import ImportReport, import_file
from hearch.crawl.transfer.site_lists import SiteList, read_ranked_hosts, read_site_list

__all__ = ["ImportReport", "SiteEntry", "SiteList", "import_file", "read_ranked_hosts", "read_site_list"]
