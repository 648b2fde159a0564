"""The operator's desk. `actions` and `views` are what a person does and sees; `worker` does the rest.

A transaction locks one sender and then at most one subscriber, in that order. A subscriber's own transactions
lock no sender: they only post to the desk's inbox.
"""
