"""The anti-SEO penalty: what is observed on a page, what each observation weighs, and who is admitted."""

from hearch.page.quality.signals import ADMISSION_THRESHOLD, admitted, judged

__all__ = ["ADMISSION_THRESHOLD", "admitted", "judged"]
