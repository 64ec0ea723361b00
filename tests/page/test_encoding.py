import re

import pytest
import webencodings

from hearch.page.encoding import decode, encoding_of

JAPANESE = "①昨日は近くの川まで歩いて、古いカメラで橋の写真を撮りました。天気がよくて気持ちのいい一日でした。"
CHINESE = "昨天我走到附近的河边，用旧相机拍了几张桥的照片。天气很好，我们在那里坐了一个下午。"
RUSSIAN = (
    "Вчера я дошёл до реки и снял старый мост на плёнку. Погода была хорошая, и мы сидели там до вечера."
)


@pytest.mark.parametrize(
    ("source", "codec", "header"),
    [
        (f"<meta charset=Shift_JIS>{JAPANESE}", "cp932", "text/html"),
        (
            f'<META HTTP-EQUIV="Content-Type" CONTENT="text/html; charset=x-euc-jp">{JAPANESE}',
            "euc_jis_2004",
            "",
        ),
        ("<meta charset=gb2312>镕𠮷", "gb18030", ""),
        ("<meta charset=iso-8859-1>“café” €", "cp1252", ""),
        (f"<meta charset=koi8-r>{RUSSIAN}", "cp1251", 'text/html; charset="windows-1251"'),
        ("<meta charset=koi8-r>café", "utf-16", "text/html; charset=gbk"),
        ("<!-- <meta charset=koi8-r> -->café", "cp1252", ""),
        (f'<?xml version="1.0" encoding="KOI8-R"?>{RUSSIAN}', "koi8-r", ""),
        (f"<script>{'var a;' * 20000}</script><p>{JAPANESE[1:]}", "cp932", ""),
        (f"<p>{JAPANESE[1:]}", "euc_jp", ""),
        (f"<p>{JAPANESE[1:]}", "iso2022_jp", ""),
        (f"<p>{CHINESE}", "gbk", ""),
        (f"<p>{RUSSIAN}", "cp1251", ""),
        (f"<meta charset=gb2312>{CHINESE}", "utf-8", ""),
        ("<meta charset=utf-8>el año próximo", "cp1252", ""),
    ],
    ids=lambda value: ascii(value[:24]),
)
def test_text_comes_back_as_it_was_written(source, codec, header):
    assert decode(source.encode(codec), header) == source


def test_one_broken_character_does_not_change_the_encoding():
    assert decode(CHINESE.encode() + b"\xe6\x98<p>") == f"{CHINESE}\ufffd<p>"


def test_the_html5lib_cases(shared_data):
    folder = shared_data / "formats" / "html5lib-encoding"
    files = (folder / name for name in ("tests1.dat", "tests2.dat"))
    cases = re.findall(
        rb"#data\n(.*?)\n#encoding\n(\S+)", b"".join(map(type(folder).read_bytes, files)), re.S
    )
    assert len(cases) == 81
    assert [encoding_of(data) for data, _ in cases] == [
        webencodings.lookup(name.decode()).name for _, name in cases
    ]
    assert encoding_of((folder / "chardet" / "test_big5.txt").read_bytes()) == "big5"
