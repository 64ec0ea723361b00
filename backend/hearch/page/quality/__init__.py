"""The anti-SEO penalty: what is observed on a page, what each observation weighs, and who is admitted."""

ADMISSION_THRESHOLD = 15.0


def admitted(mean_penalty: float) -> bool:
    """Whether a discovered site is taken, given the mean penalty of the pages sampled from it."""
    return mean_penalty <= ADMISSION_THRESHOLD
