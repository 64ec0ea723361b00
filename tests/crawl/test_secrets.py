import pytest

from hearch.sites.secrets import without_secrets

SITE = "https://wren.example"


@pytest.mark.parametrize(
    ("typed", "kept"),
    [
        ("/reset?token=abc", "/reset"),
        ("/post?p=123&access_token=x&lang=en", "/post?p=123&lang=en"),
        ("/file?X-Amz-Signature=0a", "/file"),
        ("/a?u=wren@mail.example", "/a"),
        ("/a?next=%2Fb%3Fkey%3Dabc", "/a"),
        ("/a?q=Zk3xP9qLm2Vb8RtY", "/a"),
        ("/#access_token=abc&type=bearer", "/"),
        ("/#/share/Zk3xP9qLm2Vb8RtY", "/"),
        ("/document/d/1BxiMVs0XRA5nFMdKvBdBZjgmUUqptlbs74OgvE2upms/edit", "/"),
        ("/s/3f2504e0-4f89-41d3-9a0c-0305e82c3301", "/"),
        ("/~wren/invite/ab12cd", "/~wren/"),
        ("/reset-password/k7qz2m9xw4p8r1vt6n3b", "/"),
    ],
)
def test_what_looks_secret_is_left_out(typed, kept):
    assert without_secrets(SITE + typed) == (SITE + kept, True)


@pytest.mark.parametrize(
    "path",
    [
        "/?p=123",
        "/viewtopic.php?f=2&t=1040&author=wren",
        "/2024/03/05/how-i-got-to-be-a-dj-in-2-days",
        "/@wren/notes-on-quinces-9f3c2a71b4de",
        "/@wren/109876543210987654",
        "/posts/2024-03-05-MyFirstPostAboutKites.html",
        "/posts/2024-03-05-top-10-of-2023",
        "/%E5%BA%AD%E3%81%AE%E9%B3%A5%E3%81%AB%E3%81%A4%E3%81%84%E3%81%A6/",
        "/auth/oauth-explained",
    ],
)
def test_ordinary_addresses_stay_whole(path):
    assert without_secrets(SITE + path) == (SITE + path, False)


def test_the_api_says_so_keeps_no_secret_and_undo_leaves_no_trace(client, settings):
    def stored():
        return b"".join(path.read_bytes() for path in settings.home.glob("hearch.db*"))

    added = client.post("/api/v1/sites", json={"url": f"{SITE}/diary/entry?token=hunter2"}).json
    assert (added["address"], "secret" in added["notice"]) == (f"{SITE}/diary/entry", True)
    assert b"wren.example" in stored()
    assert b"hunter2" not in stored()
    assert (
        client.delete("/api/v1/site", query_string={"url": added["address"], "scope": "site"}).status_code
        == 204
    )
    assert b"wren.example" not in stored()
