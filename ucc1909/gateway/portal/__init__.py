"""The subscriber's web portal: pages made for a phone, which need no JavaScript."""
