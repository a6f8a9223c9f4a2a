"""Lab data as pure functions: power steps, steady points and dry-outs."""
