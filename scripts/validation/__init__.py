"""The measurements of docs/validation.md, and a function for each of its generated tables."""
