import os
import shutil

import pytest

from tests.opensearch.nodes import TOOLS, running_nodes


@pytest.fixture(scope="module")
def start_nodes(tmp_path_factory):
    missing = ", ".join(tool for tool in TOOLS if not shutil.which(tool))
    if missing and os.environ.get("CI") == "true":
        pytest.fail(f"CI must test on OpenSearch, but lacks {missing}")
    if missing:
        pytest.skip(f"running OpenSearch needs {missing}")
    return lambda count: running_nodes(tmp_path_factory.mktemp("opensearch"), count)
