"""Signs that a page is there to earn: advertising, tracking, selling. Each observer answers from 0 to 1."""

import re

from hearch.page.head import listed
from hearch.page.markup import words
from hearch.page.quality.evidence import Evidence, ramp

_AD_NETWORKS = words(
    """33across adform adition adlightning adnxs adroll adsafeprotected adsrvr adthrive amazon-adsystem
    buysellads carbonads casalemedia criteo doubleclick ezodn ezoic ezojs googleadservices googlesyndication
    googletagservices i-mobile indexww infolinks mediavine mgid microad moatads monumetric nitropay openx
    outbrain permutive plista pubmatic raptive revcontent rubiconproject sharethrough smartadserver taboola
    teads yieldlab yieldlove"""
)
_AD_CODE = ("googletag.", "prebid", "apstag", "adunit", "adslot", "adserver", "adsbygoogle")
_AD_SLOT = re.compile(
    r"[ _-](?:ads?|adv|advert\w*|ad(?:s?bygoogle|slot|unit|box|space|container|wrapper|sense|thrive)|dfp"
    r"|taboola|outbrain|anzeige|werbung|publicidad|leaderboard|skyscraper)(?=[ _-])"
)
_ANALYTICS = words("google-analytics googletagmanager statcounter cnzz 51la histats")
_ANALYTICS_CODE = ("gtag(", "_gaq.", "hm.baidu.com", "mc.yandex.", "stats.wp.com", "google-analytics.com")
_PROFILERS = words(
    """adobedtm ads-twitter amplitude bizographics bluekai chartbeat clarity crazyegg cxense demdex ensighten
    fullstory heapanalytics hotjar imrworldwide ioam krxd licdn mixpanel mouseflow mxpnl newrelic nr-data
    omtrdc optimizely parsely quantserve scorecardresearch segment tiqcdn visualwebsiteoptimizer xiti"""
)
_PROFILER_CODE = ("fbq(", "gtm.js", "bat.bing.", "pintrk", "analytics.tiktok", "utag", "_satellite", "nreum")
_MARKETERS = words(
    """attn bazaarvoice braze crisp driftt getsitecontrol hs-scripts hsforms hubspot intercom klaviyo
    livechatinc marketo omappapi onesignal optinmonster pardot piano privy pushengage sailthru tawk tidio
    tinypass trustedshops trustpilot wisepops yotpo zdassets zopim cleverpush"""
)
_CONSENT_VENDORS = words(
    """consensu consentmanager cookiebot cookielaw cookiepro cookieyes didomi iubenda onetrust osano
    privacy-center privacy-mgmt termly trustarc truste usercentrics"""
)
_CONSENT_NAME = re.compile(
    r"consent|gdpr|onetrust|cookie[-_]?(?:ba[nr]|noti|law|polic|setting|pop|hint|warn)"
)
_POPOVER_NAME = re.compile(
    r"(?:newsletter|subscri\w+|signup|email|promo|exit|offer)[-_]*(?:modal|pop|overlay|intent|flyout)"
    r"|(?:modal|popup)[-_]*(?:newsletter|subscri|signup|promo)| (?:popmake|optinmonster|interstitial|paywall)"
)
_AFFILIATE_LINK = re.compile(
    r"//(?:amzn\.to|geni\.us|fave\.co|shop-links\.co|rstyle\.me|howl\.me|tidd\.ly)/|amazon\.[^\n]*[?&]tag="
    r"|\.(?:shareasale|awin1|linksynergy|skimresources|redirectingat|viglink|avantlink|anrdoezrs|dpbolvw"
    r"|jdoqocy|tkqlhce|kqzyfj|clickbank|pntra|sjv|pxf|a8|moshimo|valuecommerce|afl\.rakuten)\."
    r"|[?&](?:aff(?:iliate)?_?id|aff|irclickid|fpr)=|/(?:recommends|affiliates?)/\w"
)
_SHOP_NAME = re.compile(
    r"add[-_]?to[-_]?(?:cart|bag|basket)|mini[-_]?cart|cart[-_](?:icon|count|drawer|link|item)"
)
_SHOP_LINK = re.compile(r"/(?:cart|basket|checkout|warenkorb|carrito|panier|wishlist)(?:[/?.\n]|$)")
_SHOP_TYPES = words("Product Offer AggregateOffer OnlineStore Store ProductGroup")
_SALES_WORDS = re.compile(
    r"\b(?:pricing|(?:request|book|get|schedule) (?:a |your )?(?:free )?(?:demo|quote|call|consultation)"
    r"|free trial|get started|contact sales|case studies|solutions|our services|shop (?:now|all)|buy now"
    r"|customers?|shipping|returns|gift cards?|order|log ?in|sign (?:in|up)|my account|abo|subscriptions?"
    r"|leistungen|produkte|products|preise|precios|servicios|carrito)\b|料金|資料請求|購入|购买|注册"
)
_COMPANY_WORDS = re.compile(
    r"\b(?:careers?|jobs|advertis\w+|terms|press|newsroom|investors?|our team|about us|contact us|privacy"
    r"|do not sell|accessibility|editorial|media kit|partners?|agb|karriere|mediadaten|presse|über uns"
    r"|nutzungsbedingungen|unternehmen|publicidad|términos|quiénes somos|aviso legal|cg[uv]|publicité)\b"
    r"|会社概要|運営会社|利用規約|採用情報|広告掲載|关于我们|联系我们|广告服务|招聘|加入我们"
)
_COMPANY_NAME = re.compile(
    r"\b(?:Inc|LLC|Ltd|LTD|Limited|GmbH|AG|Corp\w*|Pty|plc|S\.[AL]|B\.V|Media|Group)\b|株式会社|有限公司"
)
_ADDRESSING_CUSTOMERS = re.compile(
    r"\b(?:[Oo]ur (?:team|c[lu]\w+s|products?|services?|experts?|company|platform)"
    r"|[Ww]e (?:offer|provide|help)|[Cc]ontact us|[Yy]our (?:business|company|brand|needs|team)"
    r"|Ihnen|Ihre[mnr]?|[Uu]nsere[nr]? Kunden|[Nn]uestros (?:clientes|servicios|productos)"
    r"|[Nn]os (?:clients|services|produits))\b|弊社|当社|お客様|本公司|记者"
)
_SAMPLE_CHARACTERS = 3000
_BUSINESS_TYPES = words("Organization Corporation LocalBusiness ProfessionalService")
_NEWS_TYPES = words("NewsArticle NewsMediaOrganization ReportageNewsArticle")


def ads(evidence: Evidence) -> float:
    return ramp(len(_AD_SLOT.findall(evidence.names)) + 2 * (" adsbygoogle " in evidence.names), 0, 3)


def ad_technology(evidence: Evidence) -> float:
    return ramp(_mentions(evidence, _AD_NETWORKS, _AD_CODE), 0, 3)


def analytics(evidence: Evidence) -> float:
    return ramp(_mentions(evidence, _ANALYTICS, _ANALYTICS_CODE), 0, 1)


def profiling(evidence: Evidence) -> float:
    return ramp(_mentions(evidence, _PROFILERS, _PROFILER_CODE), 0, 2)


def marketing(evidence: Evidence) -> float:
    return ramp(_mentions(evidence, _MARKETERS, ()), 0, 1)


def consent(evidence: Evidence) -> float:
    has_vendor = _mentions(evidence, _CONSENT_VENDORS, ("__tcfapi",))
    return 1.0 if has_vendor else 0.6 * bool(_CONSENT_NAME.search(evidence.names))


def popover(evidence: Evidence) -> float:
    """A bare `popup` may be no more than a picture's lightbox."""
    if _POPOVER_NAME.search(evidence.names):
        return 1.0
    return 0.4 * any(name in evidence.names for name in (" popup", " popover", " modal-overlay "))


def affiliate_links(evidence: Evidence) -> float:
    count = len(_AFFILIATE_LINK.findall(_addresses(evidence)))
    return ramp(count + 2 * evidence.has_sponsored_links, 0, 3)


def shop(evidence: Evidence) -> float:
    signs = (
        _SHOP_NAME.search(evidence.names),
        _SHOP_LINK.search(_addresses(evidence)),
        evidence.head.types() & _SHOP_TYPES or "product" in evidence.head.meta("og:type"),
        "shopify" in evidence.code,
    )
    return ramp(sum(map(bool, signs)), 0, 2)


def sales_links(evidence: Evidence) -> float:
    return ramp(len(set(_SALES_WORDS.findall(evidence.link_texts))), 1, 4)


def company_voice(evidence: Evidence) -> float:
    return ramp(len(_ADDRESSING_CUSTOMERS.findall(evidence.page.text, 0, _SAMPLE_CHARACTERS)), 0, 4)


def company(evidence: Evidence) -> float:
    pages = len(set(_COMPANY_WORDS.findall(evidence.link_texts)))
    return ramp(pages + 2 * bool(_COMPANY_NAME.search(evidence.footer)), 1, 5)


def publisher(evidence: Evidence) -> float:
    head = evidence.head
    is_news = bool(head.types() & _NEWS_TYPES or head.meta("news_keywords", "fb:pages", "parsely-title"))
    # SEO plug-ins describe a blogger as both a Person and an Organization.
    kinds = (set(map(str, listed(thing.get("@type")))) for thing in head.things)
    is_brand = any(types & _BUSINESS_TYPES and "Person" not in types for types in kinds)
    # Some plain blog themes call every post a NewsArticle, but no news outlet is without scripts.
    return max(is_news * ramp(evidence.scripts, 0, 10), 0.5 * is_brand)


def _mentions(evidence: Evidence, vendors: frozenset[str], snippets: tuple[str, ...]) -> int:
    return len(evidence.vendors & vendors) + sum(snippet in evidence.code for snippet in snippets)


def _addresses(evidence: Evidence) -> str:
    return "\n".join(link.url for link in evidence.page.links)
