"""Charts and readable labels, which the dashboard and the report share."""
