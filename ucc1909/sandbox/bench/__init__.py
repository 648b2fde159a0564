"""`ucc1909 bench`: the gateway against the least that any durable webhook must do, in one run."""
