"""What follows the direct results, with a stand-in for the LLM."""

from tests.browser.harness.result_pages import GOOGLE
from tests.browser.harness.sight import TITLE_TOPS
from tests.browser.harness.sites import FOREIGN, MARKUP
from tests.browser.harness.surfaces import wait_for


def test_nothing_goes_to_the_llm_before_the_disclosure_and_its_finds_move_nothing(page, panel, server, llm):
    llm.queries["lateral"] = ["telescope mirror"]
    llm.translations = {"es": {"reviving a sourdough starter": "cuidar la masa madre"}}
    llm.summary = f"Summer care {MARKUP}"
    calls = len(llm.requests)
    page.goto(GOOGLE.url("reviving a sourdough starter"))
    panel.click("Dig deeper")
    panel.wait_for_text(server.get("llm")["disclosure"])
    assert len(llm.requests) == calls

    before = panel.evaluate(TITLE_TOPS)
    panel.click("Continue")
    panel.wait_for_text("Rabbit holes").wait_for_text("via “telescope mirror”")
    panel.wait_for_text("In other languages").wait_for_text(FOREIGN["migas.example"][1]).wait_for_text(
        llm.summary
    )
    assert panel.evaluate(TITLE_TOPS) == before
    assert panel.evaluate("root => root.querySelectorAll('b, [onerror]').length") == 0


def test_a_direct_result_in_another_language_gets_its_summary(page, panel, server, llm):
    server.request("PATCH", "settings", json={"llm_mode": "auto"})
    llm.summary = "Bread raised with a home-made leaven."
    page.goto(GOOGLE.url("खमीर वाली रोटी"))
    panel.wait_for_text(FOREIGN["rasoi.example"][1]).wait_for_text(llm.summary)


def test_a_stream_goes_on_after_the_background_is_stopped(page, panel, server, llm):
    llm.queries["lateral"] = ["blacking the hull"]
    llm.stall = 25
    server.request("PATCH", "settings", json={"llm_mode": "auto"})
    calls = len(llm.requests)
    page.goto(GOOGLE.url("clay oven"))
    panel.wait_for_text("Baking in a clay oven").wait_for_text(server.get("llm")["disclosure"])
    wait_for(page, lambda: len(llm.requests) > calls)

    debugger, states = page.context.new_cdp_session(page), []
    debugger.on(
        "ServiceWorker.workerVersionUpdated",
        lambda event: states.extend(version["runningStatus"] for version in event["versions"]),
    )
    debugger.send("ServiceWorker.enable")
    debugger.send("ServiceWorker.stopAllWorkers")
    wait_for(page, lambda: "stopped" in states)
    llm.release()
    panel.wait_for_text("via “blacking the hull”")
    assert panel.text.count("Baking in a clay oven") == 1

    page.goto(GOOGLE.url("telescope mirror"))
    panel.wait_for_text("Grinding a telescope mirror")
