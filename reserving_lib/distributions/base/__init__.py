"""What the distributions share: the kinds of their arguments, and moments from cumulants."""
