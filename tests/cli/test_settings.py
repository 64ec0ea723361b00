import pytest

from hearch.assets import asset_folder
from hearch.errors import InputError
from hearch.settings import LiveSettings, Settings, load_settings


@pytest.fixture
def config(settings):
    settings.home.mkdir()
    return settings.home / "config.toml"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_environment_wins_over_a_file_however_it_was_saved(config, monkeypatch, encoding):
    config.write_bytes('Site-Pages = 7\r\nsite_depth = 3\r\ntopics = ["café"]\r\n'.encode(encoding))
    monkeypatch.setenv("HEARCH_SITE_DEPTH", "4")
    monkeypatch.setenv("HEARCH_OTHER_LANGUAGES", "ja, zh")
    loaded = load_settings()
    assert (loaded.site_pages, loaded.site_depth) == (7, 4)
    assert (loaded.topics, loaded.other_languages) == (("café",), ("ja", "zh"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [("site_pages = ", "not valid TOML"), ("site_page = 3", "no such setting"), ("port = -1", "port in")],
)
def test_a_bad_file_is_named_with_its_fault(config, text, cause):
    config.write_text(text)
    with pytest.raises(InputError, match=cause):
        load_settings()


def test_a_bad_variable_gets_one_line(run_hearch):
    done = run_hearch("status", env={"HEARCH_CRAWL_DELAY": "soon"})
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    assert "HEARCH_CRAWL_DELAY" in done.stderr


def test_a_running_library_keeps_its_settings_when_the_file_breaks(config, settings):
    live = LiveSettings(settings)
    config.write_text("site_pages = 7")
    assert live().site_pages == 7
    config.write_text("site_pages = seven")
    assert live().site_pages == 7


def test_every_setting_is_in_the_manual():
    manual = (asset_folder("shared").parent / "docs/settings.md").read_text(encoding="utf-8")
    assert [name for name in Settings.model_fields if f"`{name}`" not in manual] == []
