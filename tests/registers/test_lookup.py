import pytest

from ucc1909.adapters.registers.errors import RegisterError
from ucc1909.adapters.registers.importing import import_rows
from ucc1909.adapters.registers.lookup import RegisterCache, Registers
from ucc1909.complaints.preferences import CATEGORIES, Preferences
from ucc1909.complaints.senders import Network, Sender

NUMBER = "+919000012345"
EVERYTHING = Preferences(CATEGORIES, service=True)


def test_nothing_imported(registers):
    found = registers()
    assert (found.owner("ZEBRAS"), found.headers(), found.keyed("932727")) == (None, (), ())
    assert found.network(Sender(NUMBER)) == Network()
    assert found.network(Sender("ZEBRAS", "VM")) == Network("Vi", "Mumbai")
    assert found.preferences(NUMBER) is None


def test_headers_by_their_keys(database, registers):
    import_rows(database, "headers", [("ZEBRAS", "Zebra"), ("WEARAP", "Wear"), (932727, "Digits"), ("OTTERS", "Otter")])
    assert registers().keyed("932727") == ("932727", "WEARAP", "ZEBRAS")


def test_the_list_of_headers_is_one_object_until_it_is_replaced(database, registers):
    import_rows(database, "headers", [("ZEBRAS", "Zebra")])
    first = registers().headers()
    import_rows(database, "series", [(9000, "AT")])
    assert registers().headers() is first
    import_rows(database, "headers", [("OTTERS", "Otter")])
    assert registers().headers() == ("OTTERS",)
    assert registers().owner("ZEBRAS") is None


@pytest.mark.parametrize(
    ("sender", "network"),
    [
        (Sender("+919000000000"), Network("Airtel", "Delhi")),
        (Sender("+919000500000"), Network("Jio", "Rajasthan")),
        (Sender(NUMBER), Network("BSNL", "Delhi")),
        (Sender("+919000054321"), Network("Vi", "UP East")),
        (Sender("+919000011111"), Network(None, "Delhi")),
        (Sender("+911401234567"), Network("Acme Telecom", "Jammu and Kashmir")),
        (Sender("+918000000000"), Network()),
        (Sender("+9000123456"), Network()),
        (Sender("ZEBRAS"), Network("Tata", "Odisha")),
        (Sender("ZEBRAS", "JX"), Network("Jio", "Karnataka")),
        (Sender("ZEBRAS", "ZD"), Network("Tata", "Delhi")),
    ],
)
def test_network(load, registers, sender, network):
    load("series", "series,operator,circle\n9000,AT,DL\n90005,RJ,RJ\n140123XXXX,Acme Telecom,J&K\n")
    load("ported", f"{NUMBER},CG\n9000054321,Vodafone Idea Ltd.,U.P. (East)\n9000011111,Jio\n9000011111,Vi\n")
    load("headers", "header,owner,TSP,LSA\nZEBRAS,Zebra,TTSL,Orissa\n")
    assert registers().network(sender) == network


def test_an_unknown_code_costs_only_its_own_field(load, registers):
    assert load("series", "series,operator,circle\n9000,vi,UP\n") == [
        "line 2: 'UP' is not a known service area; the rest of the row is kept"
    ]
    assert registers().network(Sender(NUMBER)) == Network("Vi")


@pytest.mark.parametrize(
    ("content", "preferences"),
    [
        ('number,categories\n9000012345,"1,4"', Preferences(frozenset({1, 4}))),
        ("number,preference\n9000012345,block 2 10", Preferences(frozenset({2})).applying([10])),
        ("number,preference\n9000012345,BLOCK PROMO", Preferences(CATEGORIES)),
        ("number,preference\n9000012345,50;0", EVERYTHING),
        ("number,blocked_categories\n9000012345,", Preferences()),
        ("number,category\n9000012345,1\n9000012345,4.0", Preferences(frozenset({1, 4}))),
        ("Area,Phone Numbers,Preferences,Opstype\n5,9000012345,3#7,A", Preferences(frozenset({3, 7}))),
        ("Area,Phone Numbers,Preferences,Opstype\n5,9000012345,0,D", Preferences()),
        ("mobile,DND\n9000012345,yes", EVERYTHING),
        ("9000012345,0", EVERYTHING),
        ("Mobile\n9000012345", EVERYTHING),
        ("9000012345", EVERYTHING),
        ("9000054321", None),
    ],
)
def test_preferences(load, registers, content, preferences):
    load("preferences", content)
    assert registers().preferences(NUMBER) == preferences


def test_rows_in_code_go_by_name_or_place_and_allow_no_fault(database, registers):
    import_rows(database, "preferences", [{"number": NUMBER, "preferences": [1, 4]}, ("9000054321", 0)])
    with pytest.raises(RegisterError, match="line 1: '12' is not a ten-digit"):
        import_rows(database, "preferences", [("12", 0)])
    with pytest.raises(RegisterError, match="no 'colour'"):
        import_rows(database, "preferences", [{"number": NUMBER, "colour": "red"}])
    assert registers().preferences(NUMBER) == Preferences(frozenset({1, 4}))
    assert registers().preferences("+919000054321") == EVERYTHING


@pytest.mark.databases("sqlite")
def test_a_sender_or_a_subscriber_costs_one_query_that_scans_nothing(database, registers):
    queries = []
    with database.engine.connect() as connection:
        connection.connection.dbapi_connection.set_trace_callback(queries.append)
        found = Registers(connection, RegisterCache())
        found.owner("ZEBRAS"), found.network(Sender("ZEBRAS"))
        for _ in range(2):
            found.network(Sender(NUMBER)), found.preferences(NUMBER)
        found.keyed("932727")
        assert len(queries) == 4
        for sql in list(queries):
            steps = [step.detail for step in connection.exec_driver_sql(f"EXPLAIN QUERY PLAN {sql}")]
            searches = [step for step in steps if "register_entries" in step]
            assert searches
            assert all("key=?" in step or "alias=?" in step for step in searches)
