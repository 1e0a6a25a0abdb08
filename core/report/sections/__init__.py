"""The parts of the report, in the order that page.py gives them."""
