"""From the deviations to a ranking of the methods, with what their errors cost in a heat pipe."""
