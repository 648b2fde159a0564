"""The desk's pages, for people who have signed in. The rules are the desk's; these only show and pass on."""
