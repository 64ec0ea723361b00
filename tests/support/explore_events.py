"""Reads the events of an explore or answer stream."""


def of_type(events, kind):
    return [event for event in events if event["type"] == kind]


def added(events, group=None):
    """Results of expansions, by address."""
    expansions = [event for event in of_type(events, "expansion") if group in (None, event["group"])]
    return {result["url"]: result for event in expansions for result in event["results"]}


def suggested(events):
    return [via["query"] for event in of_type(events, "suggestions") for via in event["queries"]]


def answer_text(events):
    return "".join(event["text"] for event in of_type(events, "text"))
