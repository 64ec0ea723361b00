import subprocess
import sys

import pytest

from hearch.text.language import detect_language

SPANISH = "El pan de los domingos lleva más agua y una noche de reposo, pero sale con una corteza muy fina."
POLISH = (
    "Wczoraj wieczorem upiekłem chleb na zakwasie, który rósł przez całą noc w chłodnej spiżarni, "
    "a dzisiaj rano zjedliśmy go z masłem oraz miodem od sąsiada."
)


@pytest.mark.parametrize(
    ("text", "declared", "expected"),
    [
        ("The loaf that you bake with this flour is the one they ask for.", "de", "en"),
        (SPANISH, "en-US", "es"),
        ("Das Brot ist nicht aufgegangen, und ich habe es mit einem Tuch auf den Ofen gestellt.", "", "de"),
        ("昨日の夜、天然酵母でパンを焼きました。", "en", "ja"),
        ("昨天晚上我用天然酵母烤了一个面包。", "en", "zh"),
        ("京都旅行", "ja-JP", "ja"),
        ("Docker と Kubernetes の設定を変更した: kubectl apply --filename deployment.yaml", "en", "ja"),
        ("कल रात मैंने रोटी बनाई जिसे चीन में 馒头 कहते हैं।", "en", "hi"),
        ("The word for this bun is 馒头, and you steam it with the lid on.", "", "en"),
        ("Я думал, что это был хлеб, но он уже очень сухой, как камень.", "en", "ru"),
        (POLISH, "en", "pl"),
        ("Fotos", "pt_BR", "pt"),
        ("12 34", "", ""),
        ("", "{{ site.lang }}", ""),
    ],
)
def test_the_text_outweighs_what_is_declared(text, declared, expected):
    assert detect_language(text, declared) == expected


def test_common_languages_do_not_load_the_model():
    code = f"import sys, hearch.text.language as l; l.detect_language({SPANISH!a}); print(*sys.modules)"
    assert "py3langid" not in subprocess.check_output([sys.executable, "-c", code], text=True).split()
