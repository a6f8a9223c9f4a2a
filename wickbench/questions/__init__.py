"""Arguments as users type them, answered as records. The commands and the HTTP routes both ask here."""
