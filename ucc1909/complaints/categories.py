"""The regulation's eight categories of commercial communication."""

from enum import IntEnum


class Category(IntEnum):
    FINANCE = 1
    REAL_ESTATE = 2
    EDUCATION = 3
    HEALTH = 4
    CONSUMER_GOODS = 5
    COMMUNICATION = 6
    TOURISM = 7
    FOOD = 8
