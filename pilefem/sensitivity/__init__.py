"""How a case's results move with its inputs. `verify --explain` and `fit` search with it."""
