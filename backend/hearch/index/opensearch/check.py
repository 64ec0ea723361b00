"""What `hearch doctor` says of the cluster."""

from hearch.errors import UnavailableError
from hearch.index.opensearch.checkpoints import BOOKMARK, Bookmark
from hearch.index.opensearch.cluster import Cluster
from hearch.settings import Settings

_OLDEST = (2, 10)
"""The first version whose scripts can read a term's frequency."""
_STATES = {"green": "every copy of its shards is in place", "yellow": "some replicas are not in place yet"}


def check_cluster(settings: Settings) -> str:
    """One line, or an error that names the cause. It changes nothing."""
    if not settings.opensearch_url:
        return "none; the embedded index is in use"
    cluster = Cluster(settings)
    version = cluster.read("GET", "/").get("version")
    if not isinstance(version, dict) or version.get("distribution") != "opensearch":
        raise cluster.not_opensearch()
    if tuple(map(int, version["number"].split(".")[:2])) < _OLDEST:
        raise UnavailableError(f"{cluster.name} is version {version['number']}; Hearch needs 2.10 or later")
    alias = Bookmark.read(settings.home / BOOKMARK).alias or f"{settings.opensearch_prefix}-none"
    health = cluster.read("GET", f"/_cluster/health/{alias}-*")
    nodes = health["number_of_data_nodes"]
    summary = f"{cluster.name} is version {version['number']} with {nodes} data node{'s' * (nodes != 1)}"
    if health["status"] not in _STATES:
        raise UnavailableError(
            f"{summary}, and lacks shards of {alias}; bring their nodes back, or run `hearch reindex`"
        )
    if not health["active_shards"]:
        return f"{summary}; it holds no index of this library yet"
    return f"{summary}; the index is {alias}, and {_STATES[health['status']]}"
