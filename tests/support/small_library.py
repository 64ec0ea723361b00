"""A few sites on kites, bread and the night sky, in four languages."""

from hearch.page.model import Page, PageKind
from hearch.store import pages, sites
from hearch.text.sentences import count_words

POSTS = {
    "https://wind.example/box": (
        "Flying my first box kite",
        "A kite is the cheapest way into the sky. I sewed this kite from ripstop nylon over a weekend. "
        "The ripstop nylon is light and does not tear in a strong wind. Flying a kite on the beach taught "
        "me to read the wind. Next I want to try aerial photography, since aerial photography from a kite "
        "needs no battery.",
    ),
    "https://wind.example/delta": (
        "A delta kite for light wind",
        "This kite flies when no other kite will. Its sail is ripstop nylon again, and its spars are bamboo. "
        "Cutting ripstop nylon with a hot knife seals the edge. A good thing about the kite is that it "
        "stays up in a really light wind over the field.",
    ),
    "https://needle.example/nylon": (
        "Sewing ripstop nylon",
        "I find that ripstop nylon slips under the needle. Tape the seams of the sail before you sew them. "
        "A tent, a wind sock and a sail for the beach all start with ripstop nylon, a sharp needle and a "
        "long stitch, and they all stand up to a strong wind.",
    ),
    "https://lens.example/aerial": (
        "Aerial photography on a string",
        "I began aerial photography with a camera hung from a flying line. A steady wind lifts the rig into "
        "the sky above the beach, and the camera takes a picture every few seconds. Such aerial photography "
        "shows old field walls that nobody sees from the ground.",
    ),
    "https://oven.example/rye": (
        "Rye bread with a sourdough starter",
        "Feed the sourdough starter the night before. Rye bread needs little kneading and a long rest [7]. "
        "Bake the bread in a hot oven for an hour, and wait a whole day before you cut the loaf.",
    ),
    "https://talk.example/rules": (
        "Forum discussion rules",
        "Every forum discussion here is moderated. Keep each forum discussion polite and on its topic, and "
        "search the old threads before you open a new forum discussion about the same matter.",
    ),
    "https://cielo.example/telescopio": (
        "Mi primer telescopio",
        "Anoche observé las estrellas y los planetas con mi telescopio nuevo. Desde el jardín se ven los "
        "anillos de Saturno y los cráteres de la luna. La astronomía es una afición para noches frías, y un "
        "telescopio pequeño basta para mirar el cielo durante años.",
    ),
    "https://neko.example/neko": (
        "猫との暮らし",
        "うちの猫は毎朝早く起きて、ご飯をねだります。昼間は窓のそばで寝ています。猫を飼い始めてから、"
        "家の中がにぎやかになりました。子猫のころから世話をしているので、とてもよくなついています。"
        "猫の健康のために、餌と水には気をつけています。夜は猫と一緒に遊びます。",
    ),
    "https://patang.example/utsav": (
        "पतंग का त्योहार",
        "मकर संक्रांति पर हम सब छत पर पतंग उड़ाते हैं। आसमान रंगीन पतंग से भर जाता है और बच्चे दिन भर खेलते हैं।",
    ),
}
_LANGUAGES = {"cielo.example": "es", "neko.example": "ja", "patang.example": "hi"}


def add_page(db, url, title, text, lang="en", **fields):
    page = Page(url, title, text, lang, **{"words": count_words(text), **fields})
    return pages.save(db, page, sites.for_imported_page(db, url).id, pages.Source.IMPORT)


def fill(library):
    for url, (title, text) in POSTS.items():
        add_page(library.db, url, title, text, _LANGUAGES.get(url.split("/")[2], "en"))
    tags = "Posts tagged ripstop nylon, box by box, and some on aerial photography. " * 4
    add_page(library.db, "https://wind.example/tags", "Tag: ripstop nylon", tags, kind=PageKind.LISTING)
    library.catch_up()
