"""The commented cases that `pilefem new` writes. The comment on the first line of each says what it is for."""
