"""Small sites, written for these tests."""

from html import escape

from tests.browser.harness.web import Document

MARKUP = '<img src=x onerror="document.title=1"><b>bold</b> &amp; </h3>'

LIBRARY = {
    "crumbnotes.example": {
        "Reviving a sourdough starter after a year in the fridge": "My sourdough starter had a grey lake on "
        "top and smelled of nail varnish. I poured that off, kept one spoonful, and fed it rye flour twice a "
        "day. On the fourth morning it had doubled.",
        "What rye flour does to a sourdough starter": "Rye flour carries more wild yeast and minerals than "
        "white, so a sluggish sourdough starter wakes within two feeds. The price is a sticky dough.",
        "Baking in a clay oven": "The clay oven needs two hours of firing, and then bakes four loaves on its "
        "falling heat. I judge it by how quickly a pinch of flour browns on the floor.",
    },
    "slowkitchen.example": {
        "A sourdough starter diary, with graphs": "For ninety days I weighed my sourdough starter, noted the "
        "temperature and measured its rise. Warmth mattered far more than the flour or the wild yeast of "
        "the neighbourhood.",
        "Ginger beer from wild yeast": "A ginger bug is sugar, water and grated root, left until the wild "
        "yeast takes over. Three days later it will carbonate a whole crate of ginger beer.",
    },
    "benchlab.example": {
        "My sourdough starter under the microscope": "A drop of sourdough starter at four hundred times "
        "shows fat budding wild yeast among crowds of tiny rods: the bacteria that make the bread sour.",
        "Grinding a telescope mirror by hand": "Two discs of glass, a tub of grit and forty evenings of "
        "walking around a barrel gave me a telescope mirror good enough to split a double star.",
    },
    "narrowboat.example": {
        "Keeping a sourdough starter on a boat": "With no fridge aboard, the sourdough starter lives in the "
        "bilge, where the canal keeps it cool. I feed it stiff, so that it cannot slop out in a lock.",
        "Blacking the hull": "Every third year the boat comes out of the canal, and we spend a weekend "
        "underneath it with scrapers and bitumen.",
    },
    "solder.example": {
        "A warm box for my sourdough starter": "An old picnic cooler, a seedling mat and a thermostat hold "
        "the sourdough starter at 26 degrees all winter. It now peaks at the same hour every day.",
        f"Theremin {MARKUP}: how I built my own theremin": "The theremin is a musical instrument that is "
        "played without touch. I built my theremin with two aerials, one for pitch and one for volume. "
        f"Its label reads {MARKUP}.",
    },
}

FOREIGN = {
    "migas.example": (
        "es",
        "Cómo cuidar la masa madre en verano",
        "Con el calor, la masa madre fermenta demasiado deprisa y el pan sale ácido. La guardo en la cocina "
        "y la alimento con harina de centeno y agua fría cada mañana. Así la levadura natural se mantiene "
        "fuerte durante todo el mes de agosto. Cuando me voy de viaje, seco una cucharada sobre un papel y "
        "la conservo en un tarro de cristal hasta que vuelvo a encender el horno.",
    ),
    "panya.example": (
        "ja",
        "天然酵母でパンを焼く",
        "小麦粉と水だけで天然酵母を育てて、週末にパンを焼いています。冬は発酵が遅いので、瓶を暖かい棚の上に置きます。"
        "五日目には泡がたくさん出て、少し酸っぱい香りがしてきました。焼き上がったパンは皮が香ばしく、中はもちもちです。",
    ),
    "mianbao.example": (
        "zh",
        "用天然酵种做酸面包",
        "我用面粉和水养了一罐天然酵种，每天早晚各喂一次。到了第六天，酵种终于涨到了两倍高，闻起来有淡淡的酸味。"
        "第一次烤出来的酸面包有点扁，但是味道很好，家里人很快就吃完了。下次我打算把发酵的时间再延长两个小时。",
    ),
    "rasoi.example": (
        "hi",
        "घर पर खमीर वाली रोटी",
        "मैंने आटे और पानी से घर पर खमीर उठाया और उससे रोटी बनाई। गर्मी में खमीर एक ही रात में तैयार हो जाता है, "
        "पर सर्दी में उसे दो दिन लगते हैं। रोटी नरम बनी और उसका स्वाद हल्का खट्टा था। अगली बार मैं बाजरे का आटा मिलाऊँगी।",
    ),
}

# Served, but in no library until a test adds them.
UNADDED = {
    "kites.example": {
        "Sewing a box kite from an old tent": "Ripstop from a tent makes a fine box kite. I cut the "
        "panels with a hot knife, and used bamboo canes for the spars of the box kite.",
        "Aerial photographs from a string": "A small camera hangs level under the line, in a cradle.",
    },
    "bees.example": {"A swarm in the pear tree": "The swarm hung from the pear tree like a brown beard."},
}

_COLOURS = ("#c2410c", "#15803d", "#1d4ed8", "#0f766e", "#7e22ce", "#be123c", "#a16207")


def address_of(host, place):
    return f"https://{host}/notes/post-{place}.html"


def site_pages():
    pages = {
        "closed.example/": _page("en", "Closed", "<p>No robots here.</p>"),
        "closed.example/robots.txt": Document("User-agent: *\nDisallow: /", {"Content-Type": "text/plain"}),
    }
    for number, (host, posts) in enumerate({**LIBRARY, **UNADDED}.items()):
        pages |= _site(host, "en", posts, number)
    for number, (host, (lang, title, text)) in enumerate(FOREIGN.items()):
        pages |= _site(host, lang, {title: text}, number)
    return pages


def _site(host, lang, posts, number):
    links = "".join(
        f'<li><a href="{address_of(host, place)}">{place}</a></li>' for place in range(len(posts))
    )
    icon = (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><circle cx="8" cy="8" r="5.5" '
        f'fill="none" stroke-width="3" stroke-dasharray="{30 - 4 * number} 3" '
        f'stroke="{_COLOURS[number]}"/></svg>'
    )
    pages = {
        f"{host}/": _page(lang, host, f"<ul>{links}</ul>"),
        f"{host}/icon.svg": Document(icon, {"Content-Type": "image/svg+xml"}),
    }
    for place, (title, text) in enumerate(posts.items()):
        date = f'<meta property="article:published_time" content="2024-0{number + place + 1}-12">'
        body = f"<article><h1>{escape(title)}</h1><p>{escape(text)}</p></article><input>"
        pages[address_of(host, place).removeprefix("https://")] = _page(lang, title, body, date)
    return pages


def _page(lang, title, body, head=""):
    return (
        f'<!doctype html><html lang="{lang}"><head><meta charset="utf-8"><title>{escape(title)}</title>{head}'
        f'<link rel="icon" href="/icon.svg"></head><body><main>{body}</main></body></html>'
    )
