"""A gateway for India's 1909 spam-complaint line."""
