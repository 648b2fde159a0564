"""The messages are model-written, and the businesses that no list holds are invented."""

from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ucc1909.complaints.categories import Category
from ucc1909.complaints.senders import Sender
from ucc1909.nlp.known_brands import known_brands
from ucc1909.nlp.pipeline import Pipeline
from ucc1909.nlp.wording import Wording, read_lists

pipeline = cache(Pipeline)


def brand_of(text, header=None, owner=None):
    return pipeline().classify(text, header and Sender(header), owner)[0]


@pytest.mark.parametrize(
    ("text", "brand"),
    [
        ("Rohit or Kohli? Make your team on Dream11 now!", "Dream11"),
        ("LIC's new plan: save Rs.100 daily for a pension. Call Suresh 9000011122", "LIC"),
        ("policy bazaar se insurance ka call", "Policybazaar"),
        ("बजाज फाइनेंस से बार बार कॉल आता है", "बजाज फाइनेंस"),
        ("Your Jio plan expires in 2 days. Recharge with Rs.239 on MyJio", "Jio"),
        ("Dear Parent, book a FREE BYJU'S class for your child", "BYJU'S"),
        # Everyday words, made brands by their capitals and the topic.
        ("MAX End of Season Sale! Flat 50% off on 1000s of styles", "MAX"),
        ("Big savings at More! Basmati 5kg Rs.389. Visit your nearest More store", "More"),
        ("Celebrate her with Mia! Up to 20% off on jewellery", "Mia"),
    ],
)
def test_a_listed_brand_is_found(text, brand):
    assert brand_of(text) == brand


@pytest.mark.parametrize(
    ("text", "brand"),
    [
        # Signatures
        ("Your profile is verified for Rs.90,000. Withdraw now gmx.im/8sKd Rupee Sathi", "Rupee Sathi"),
        ("Custom made shirts, free alterations. Shop bit.ly/3tpp - The Shirt Project", "The Shirt Project"),
        ("Hand embroidered kurtas from 1499 this week. hok.in/s8 Team House of Kasuti", "House of Kasuti"),
        ("Instant cash up to Rs.50,000. Apply now http://1xk.in/Hs8K2 T&C Apply Pocket Loan", "Pocket Loan"),
        ("Rs.2,000 bonus is in your game wallet. Play xk6.in/Hs8sK T&CA*-Gamez Arena", "Gamez Arena"),
        ("FLAT 50% OFF on dresses! Hurry, ends midnight.\nRegards,\nWardrobe Story", "Wardrobe Story"),
        ("Verify your details for Rs.3,00,000 http://uh2.in/8s Thanks, Smart Money", "Smart Money"),
        ("Get Rs.20,000 now. bit.ly/8s -Cash Bazar. T&C apply. Offer valid till 31 Dec", "Cash Bazar"),
        ("Your loan of Rs. 2,50,000 is approved. Check now http://m.9x.io/8sj2.TrueFin", "TrueFin"),
        ("You are eligible for a card with 5 Lakh limit. Apply bit.ly/3Js8-Team Udhaar Karo", "Udhaar Karo"),
        ("Mother's Day cakes at 20% off. Order now 9000011122. Cake Point", "Cake Point"),
        # Labels and frames
        ("Zuvira: the kurta that you liked is now Rs.749", "Zuvira"),
        ("[Bright Basket] Buy 3 at Rs.999. Visit today", "Bright Basket"),
        ("Talk to a specialist at Rs.99. Download the Hello Doctor app", "Hello Doctor"),
        ("Buy 1 Get 1 on all sundaes this Friday at Frozen Spoon. T&C", "Frozen Spoon"),
        ("Hi Anu, Neemvi's Monsoon Sale ends tonight!", "Neemvi"),
        # Trades
        ("Free eye camp this Sunday at Nayantara Eye Hospital. Call 08069038900", "Nayantara Eye Hospital"),
        ("Laser hair reduction 50% off. Dr Rathod's Skin Clinic, Aundh", "Dr Rathod's Skin Clinic"),
        ("Test drive the new hatchback today. Advaitam Hyundai 9900099000", "Advaitam Hyundai"),
        ("Dear Customer, avail an instant loan from Loan Mitra with low interest", "Loan Mitra"),
        ("Get Rs.8850 welcome bonus on Rummy Modern. Install now", "Rummy Modern"),
        ("नवरात्रि ऑफर! बाइक पर ₹5000 की छूट। राज मोटर्स, सीकर रोड", "राज मोटर्स"),
        # A subscriber's own words
        ("got a call from sundar motors about car service", "sundar motors"),
        ("they said they were from zentrova and offered a loan", "zentrova"),
        # A domain that is spelled out
        ("Fresh cakes every morning. Order at www.mithaasbakes.com", "mithaasbakes"),
    ],
)
def test_a_business_that_no_list_knows_is_found(text, brand):
    assert brand_of(text) == brand


@pytest.mark.parametrize(
    ("text", "brand"),
    [
        ("Nike at min 50% off! Only for 6 hours. Shop now - AJIO", "AJIO"),
        ("Tata Salt Rs.19, Maggi 560g Rs.79, Colgate 300g Rs.129. Order on JioMart", "JioMart"),
        ("Flat 12% off on flights with ICICI cards. Book on Goibibo", "Goibibo"),
        ("Get 10% off on Myntra with your ICICI Bank Debit Card. T&C icici.co/8s", "ICICI Bank"),
        ("Get 50% off on your next 3 Uber rides. Pay via Paytm", "Uber"),
        ("Dear Jio user, get Rs.500 off on Rs.1999 at AJIO.com", "AJIO"),
        ("Answer 3 questions on Vi App and win Amazon vouchers", "Vi"),
        ("Rs.25 deals and free delivery! Shopsy by Flipkart fkrt.it/8s", "Shopsy"),
        ("Get a lifetime free IDFC FIRST Bank Credit Card. Apply: 1xk.in/8s Cardsdeal", "IDFC FIRST Bank"),
    ],
)
def test_the_advertiser_is_told_from_goods_prizes_and_partners(text, brand):
    assert brand_of(text) == brand


@pytest.mark.parametrize(
    "text",
    [
        "",
        "Personal Loan Offer",
        "insurence company call",
        "A man named Rakesh Tripathi called offering stock tips",
        "Price drop! Your wishlist is up to 70% off. Shop now: myntr.it/8sJ2",
        "Last day! Flat 50% Off on Puma, Adidas, Reebok, Skechers & more",
        "Crazy deals on Mobiles, Laptops & TVs",
        "We arrange loans from HDFC, ICICI, Axis, Bajaj at 10.25%. Call Priya 9811100022",
        "Jawab de aur jeete Samsung phone. Reply A/B Rs3/sms",
        "BUY SRESHTAM FINVEST (BSE 500001) CMP 12 TGT 25 SL 9",
        "Dear Venkatesh, get 200% bonus. Use code RUMMYKING. Play Now v7x.in/8s",
        "Get Rs.300 off on kurtas. Max discount Rs.300",
        "Complete your order and get 10% off bit.ly/8s Happy Shopping",
        "New arrivals at Unbeatable Prices. Buy 2 Get 1 bit.ly/8s Limited Stock",
        "Get a personal loan upto 40L. Apply bit.ly/8s - Low Interest",
        "3BHK in Kollur, near Neopolis. Call Srinivas 9000011122",
    ],
)
def test_a_text_that_names_no_advertiser_gives_none(text):
    assert brand_of(text) is None


def test_a_header_picks_out_the_words_that_it_abbreviates():
    text = "Copper Lantern has a new lunch menu"
    assert brand_of(text) is None
    assert brand_of(text, "COPLTN") == "Copper Lantern"


def test_a_headers_owner_picks_out_its_name():
    assert brand_of("Copper Lantern has a new lunch menu", "DINERS", "COPPER LANTERN FOODS LLP") == "Copper Lantern"


@pytest.mark.parametrize(
    ("text", "header", "owner"),
    [
        ("Pre-approved loan of 5 lakh waiting", "HDFCBK", "HDFC Bank Ltd"),
        ("Mega Offers on shoes this week", "OFFERS", None),
        ("Instant Loan in 5 minutes", "INSLON", None),
    ],
)
def test_a_header_alone_names_no_brand(text, header, owner):
    assert brand_of(text, header, owner) is None


@pytest.mark.parametrize("name", ["brands.txt", "topics.txt"])
def test_every_heading_is_a_category(name):
    assert {heading.split()[0].upper() for heading in read_lists(name)} == {*Category.__members__, "OTHER"}


PIECES = [
    "Team",
    "Zuvira",
    "Motors",
    "at",
    "the",
    "app",
    "T&C",
    "bit.ly/x1",
    "www.",
    "Dr",
    "A",
    "by",
    "or",
    "HDFC",
    "Honda",
]
PIECES += ["Loan", "Mitra", "Max", "Ltd", "Hotel", "9000011122", "टीम", "़", "İ", "'s", "offer valid", "_"]
GAPS = [" ", " ", " ", "", "-", " - ", ". ", ", ", "\n", "[", "]", "@", ":"]
texts = st.lists(st.tuples(st.sampled_from(GAPS), st.sampled_from(PIECES)).map("".join), max_size=14).map("".join)


@settings(derandomize=True, max_examples=300, deadline=None)
@given(texts | st.text(max_size=40))
def test_a_brand_comes_from_the_text_or_the_list(text):
    brand = brand_of(text)
    if brand and brand.lower() not in text.lower():
        name, written = Wording.cut(brand), "".join(Wording.cut(text).keys)
        assert any(known_brands().find(name.keys, name.gaps)) or "".join(name.keys) in written


def test_a_label_of_only_a_diacritic_is_no_name():
    assert brand_of("[\u093c] loan offer", "ZUVIRA") is None
