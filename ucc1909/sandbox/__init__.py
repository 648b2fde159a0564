"""Ways to try and test the gateway without a carrier."""
