"""Reference solutions from OpenSees. Nothing here imports pilefem, so the two cannot share a mistake."""
