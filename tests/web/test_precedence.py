import threading
from concurrent.futures import ThreadPoolExecutor

from hearch import precedence
from hearch.precedence import answering, in_spare_time
from tests.support.process import eventually


def test_streams_work_one_at_a_time_and_start_only_between_requests(monkeypatch):
    def work(name):
        arrived.append(name)
        with in_spare_time():
            log.append(f"{name} starts")
            may_end.wait(120)
            log.append(f"{name} ends")

    for limit in ("_LONGEST_WAIT_SECONDS", "_LONGEST_QUEUE_SECONDS"):
        monkeypatch.setattr(precedence, limit, 120)
    arrived, log, may_end = [], [], threading.Event()
    with ThreadPoolExecutor() as threads:
        with answering():
            threads.map(work, "ab")
            eventually(lambda: len(arrived) == 2)
            log.append("answered")
        eventually(lambda: len(log) > 1)
        with answering():  # A request never waits for a stream.
            may_end.set()
    assert [entry.split()[-1] for entry in log] == ["answered", "starts", "ends", "starts", "ends"]


def test_an_endless_request_only_slows_the_streams():
    def work():
        with in_spare_time():
            return "done"

    with ThreadPoolExecutor() as threads, answering():
        assert threads.submit(work).result(120) == "done"
