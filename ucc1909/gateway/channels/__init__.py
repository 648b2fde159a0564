"""The ways in. A channel checks who is calling, makes an input of the request, and renders the reply."""
