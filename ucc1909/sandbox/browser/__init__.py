"""A phone in the browser, with a view of what the gateway makes of it."""
