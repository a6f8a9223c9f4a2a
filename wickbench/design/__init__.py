"""Design studies: fluid screening, thermal control and composite pipes."""
