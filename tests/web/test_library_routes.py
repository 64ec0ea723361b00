from hearch.settings import load_settings


def test_adding_listing_blocking_and_removing_a_site(client):
    first, again = (client.post("/api/v1/sites", json={"url": "www.Blog.example/a/b"}) for _ in range(2))
    assert (first.status_code, first.json["site"], first.json["state"]) == (202, "blog.example", "queued")
    assert (first.json["added"], again.json["added"]) == (True, False)
    client.post("/api/v1/sites", json={"url": "other.example"})

    assert (
        client.patch("/api/v1/site?url=blog.example", json={"preference": "block"}).json["state"] == "blocked"
    )
    assert [site["site"] for site in client.get("/api/v1/sites?state=blocked").json["sites"]] == [
        "blog.example"
    ]
    assert client.get("/api/v1/sites?q=OTHER").json["total"] == 1
    assert client.get("/api/v1/sites?q=%25").json["total"] == 0
    assert client.get("/api/v1/status").json["sites"] == 1

    assert client.delete("/api/v1/site?url=https://blog.example/any").status_code == 204
    assert client.get("/api/v1/site?url=blog.example").json == {"error": "blog.example is not in the library"}


def test_asking_about_a_site_records_nothing(client, db):
    before = db.connection.total_changes
    assert client.get("/api/v1/site?url=https://visited.example/").status_code == 404
    assert db.connection.total_changes == before


def test_settings_are_saved_beside_the_users_comments_and_hold_at_once(client, library):
    config = library.settings.home / "config.toml"
    config.write_text("# mine\nsite_pages = 9\n")
    answer = client.patch("/api/v1/settings", json={"topics": ["bees"], "site_pages": 12})
    assert answer.json["locked"] == ["crawl_delay", "spare_battery"]
    assert (library.settings.topics, load_settings().site_pages) == (("bees",), 12)
    assert config.read_text().startswith("# mine\n")

    for refused, cause in [
        ({"site_pages": 0}, "site_pages"),
        ({"crawl_delay": 3}, "HEARCH_CRAWL_DELAY"),
        ({"allow_private": True}, "allow_private"),
    ]:
        answer = client.patch("/api/v1/settings", json=refused)
        assert (answer.status_code, cause in answer.json["error"]) == (400, True)
    assert load_settings().site_pages == 12


def test_pause_and_resume(client):
    assert client.put("/api/v1/crawl", json={"paused": True}).json["crawl"]["state"] == "paused"
    assert client.put("/api/v1/crawl", json={"paused": False}).json["crawl"]["state"] == "idle"
