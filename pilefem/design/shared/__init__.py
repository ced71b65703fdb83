"""What more than one standard uses."""
