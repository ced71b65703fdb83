"""Who solves the cases: processes of this machine or of a cluster, and the handing out of work to them."""
