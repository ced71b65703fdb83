"""Tables, boring logs and strong-motion records, as engineers hold them."""
