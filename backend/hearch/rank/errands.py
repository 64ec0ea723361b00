"""Spots queries that seek a service, a shop or a place. A blog post seldom helps with those."""

from collections.abc import Sequence

from hearch.text import words

_CUES = """
    login, log in, sign in, sign up, my account, customer service, phone number, tracking number,
    pay bill, official site, download, support number, help desk, live stream, scores, stock price,
    exchange rate, order online, store locator, this weekend, bus schedule, train times, gift card,
    gift cards, jobs, near me, nearby, nearest, open now, open late, open today, opening hours,
    opening times, store hours, directions to, timetable, showtimes, appointment, delivery, takeaway,
    for rent, rental, lease, buy, price, prices, cheap, cheapest, deals, discount, coupon, coupons,
    promo code, sale, clearance, in stock, free shipping, tickets, insurance, flights, hotels, weather,
    today, tonight, tomorrow, iniciar sesión, cerca de mí, horario, horarios, comprar, precio, precios,
    barato, baratos, ofertas, descargar, el tiempo, ログイン, 近くの, 営業時間, 予約, 通販, 最安, 価格,
    値段, クーポン, 天気, 時刻表, 登录, 登入, 官网, 官網, 下载, 下載, 附近, 营业时间, 價格, 价格, 多少钱,
    购买, 优惠, 天气, 天氣, लॉगिन, नजदीकी, मेरे पास, कीमत, बुकिंग, आज का
"""
# Typed with at most one more word, these name the place that the user is going to.
_DESTINATIONS = """
    google, gmail, youtube, facebook, instagram, twitter, whatsapp, tiktok, linkedin, pinterest, reddit,
    wikipedia, amazon, ebay, netflix, spotify, yahoo, outlook, hotmail, paypal, chatgpt, discord, twitch,
    bing, snapchat, telegram, zoom, dropbox, canva, roblox, steam, hulu, disney, imdb, etsy, aliexpress,
    temu, walmart, costco, target, ikea, tesco, airbnb, booking, uber, cnn, bbc, espn, nytimes, news,
    maps, translate
"""


def _spaced(folded: Sequence[str]) -> str:
    return f" {' '.join(folded)} "


_CUE_PHRASES = tuple(_spaced(words.words(cue)) for cue in _CUES.split(","))
_DESTINATION_WORDS = frozenset(words.words(_DESTINATIONS))


def is_errand(typed: Sequence[str]) -> bool:
    if 0 < len(typed) <= 2 and typed[0] in _DESTINATION_WORDS:
        return True
    text = _spaced(typed)
    return any(cue in text for cue in _CUE_PHRASES)
