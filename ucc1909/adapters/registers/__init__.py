"""The operators' registers: importing them from files, and looking things up in them."""
