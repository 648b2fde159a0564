import pytest

from tests.desk.office import Office


@pytest.fixture
def start_desk(start_rig):
    async def start(**settings):
        return Office(await start_rig(**{"desk": True, "operator": "Airtel"} | settings))

    return start


@pytest.fixture
async def office(start_desk):
    return await start_desk()
