"""The equations of a fluid or of a class, written out to paste into the user's own program."""
