"""Sheets -> a table: where its header is, what each column is for, and which rows are cargo."""
